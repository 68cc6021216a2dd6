"""`softgl run`, and the stand-ins that it gives a program for PyOpenGL, glfw and pygame's window. None is public."""
