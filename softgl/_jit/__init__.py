"""Everything that softgl asks of numba and LLVM. Kernels are written in the small vocabulary defined here."""
