"""Builds the Cython kernel, then compiles the built-in grammars with it."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = Path("spacy_twolevel")


def kernel_extensions() -> list[Extension]:
    """The modules that start with Cython's directives."""
    sources = [path for path in sorted(PACKAGE.rglob("*.py")) if path.read_bytes().startswith(b"# cython:")]
    modules = [Extension(".".join(path.with_suffix("").parts), [path.as_posix()]) for path in sources]
    for module in modules:
        module.extra_compile_args = ["-O2", "-g0"]
    directives = {"language_level": 3, "initializedcheck": False}
    return cythonize(modules, build_dir="build/cython", compiler_directives=directives)


setup(ext_modules=kernel_extensions())
