"""Texturing (section 3.8): from a fragment's coordinates, through texels, to its colour."""
