"""Which pixels a point, line, triangle or rectangle covers (sections 3.3 to 3.7). They leave as packets."""
