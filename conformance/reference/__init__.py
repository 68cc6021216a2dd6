"""The pixel path in plain float64 numpy, written from the specification. It shares no code with softgl.

Enums are their names without `GL_`. Images are indexed [..., y, x, component], with row 0 at the bottom.
"""
