"""Written by `make generate` from the Khronos registry. Do not edit these."""
