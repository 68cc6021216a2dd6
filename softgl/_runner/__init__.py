"""`softgl run`: a script on the window system, with a virtual clock, scripted input and a recorder."""
