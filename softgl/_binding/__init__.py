"""The Python functions for the commands, built from their declarations and the registry's C signatures."""
