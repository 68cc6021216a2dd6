"""The CPUs that kernels are compiled for.

Code is made for a level of an architecture and not for one model, so that a wheel or a cache serves many machines.
"""

import functools
import os
from typing import Any, NamedTuple


def switched_on(name: str) -> bool:
    return os.environ.get(name, "").strip() not in ("", "0")


BOUNDS_CHECKED = switched_on("NUMBA_BOUNDSCHECK")

# The levels of the x86-64 psABI, and the features that each adds to the one before.
X86_LEVELS = {
    "x86-64": "",
    "x86-64-v2": "cx16 popcnt sahf sse3 sse4.1 sse4.2 ssse3",
    "x86-64-v3": "avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave",
    "x86-64-v4": "avx512bw avx512cd avx512dq avx512f avx512vl",
}
USUAL_LEVELS = "x86-64-v2", "x86-64-v3", "x86-64-v4"


class Target(NamedTuple):
    triple: str
    cpu: str
    features: str = ""

    @property
    def architecture(self) -> str:
        return self.triple.partition("-")[0].replace("arm64", "aarch64")

    @property
    def model(self) -> "Target":
        """The target that the optimiser has in mind. The usual levels share one, so that a build optimises once."""
        return self._replace(cpu="x86-64-v3") if self.cpu in USUAL_LEVELS and not self.features else self

    def __str__(self) -> str:
        """Without the triple's vendor and version, which differ between builds of LLVM and do not shape the code."""
        system = next((name for name in ("linux", "darwin", "windows") if name in self.triple), self.triple)
        return "-".join(filter(None, (system, self.architecture, self.cpu, self.features)))

    def machine(self, effort: int = 2) -> Any:
        binding = llvm()
        if self.triple != binding.get_process_triple():
            binding.initialize_all_targets()
            binding.initialize_all_asmprinters()
        target = binding.Target.from_triple(self.triple)
        relocation = "static" if target.name.startswith("x86") else "default"
        return target.create_target_machine(self.cpu, self.features, effort, relocation, "jitdefault", jit=True)


@functools.cache
def llvm() -> Any:
    import llvmlite.binding

    llvmlite.binding.initialize_native_target()
    llvmlite.binding.initialize_native_asmprinter()
    return llvmlite.binding


def _avoids_avx() -> bool:
    return os.environ.get("NUMBA_ENABLE_AVX", "").strip() == "0"


def _host_levels() -> list[str]:
    """Best first. LLVM reports a feature only if the operating system supports it too."""
    try:
        present = {name for name, has in llvm().get_host_cpu_features().items() if has}
    except RuntimeError:
        present = set()
    if _avoids_avx():
        present.discard("avx")
    levels = []
    for level, features in X86_LEVELS.items():
        if not present.issuperset(features.split()):
            break
        levels.append(level)
    return levels[::-1]


@functools.cache
def usable() -> list[Target]:
    """The targets whose code this process may run. The first is the best, and the one that it compiles for."""
    triple = llvm().get_process_triple()
    is_x86 = triple.startswith("x86_64")
    levels = _host_levels() if is_x86 else ["generic"]
    name, features = os.environ.get("NUMBA_CPU_NAME"), os.environ.get("NUMBA_CPU_FEATURES")
    if name is None and not features:
        return [Target(triple, level) for level in levels]
    if features is None and is_x86 and _avoids_avx():
        features = "-avx"
    cpu = levels[0] if name is None else levels[-1] if name in ("", "generic") else name
    return [Target(triple, cpu, features or "")]
