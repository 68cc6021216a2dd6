"""The folder that `softgl exec` puts on PYTHONPATH."""
