"""One adapter for each toolkit, on top of the window system, and the import hooks that serve them."""
