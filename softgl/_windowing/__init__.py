"""What every toolkit has in place of a window system: windows and their contexts, input devices and a clock."""
