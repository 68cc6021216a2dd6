"""From Python to machine code. Only this folder imports numba, and only a process that must compile imports it."""
