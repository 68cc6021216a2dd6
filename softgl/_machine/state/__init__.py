"""A context's state (section 6.2), and its objects."""
