"""Machine code: which CPU it is for, where it is kept, and how it gets into the process."""
