"""The commands as C functions. Nothing here imports numpy or the machine until a C function is first called."""
