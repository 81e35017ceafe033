"""Builds the Cython kernel, then compiles the built-in grammars with it."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("spacy_twolevel")
SHARED_MODULE = "spacy_twolevel._cython"  # Cython's support code, compiled once for all modules.


def kernel_extensions() -> list[Extension]:
    """The modules that start with Cython's directives."""
    sources = [path for path in sorted(PACKAGE.rglob("*.py")) if path.read_bytes().startswith(b"# cython:")]
    modules = [Extension(".".join(path.with_suffix("").parts), [path.as_posix()]) for path in sources]
    modules.append(Extension(SHARED_MODULE, ["build/cython/_cython.c"]))
    for module in modules:
        module.extra_compile_args = ["-O2", "-g0"]
    directives = {"language_level": 3, "initializedcheck": False}
    return cythonize(
        modules, build_dir="build/cython", compiler_directives=directives, shared_utility_qualified_name=SHARED_MODULE
    )


setup(ext_modules=kernel_extensions())
