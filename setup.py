"""Builds the Cython kernel, then compiles the built-in grammars with it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

PACKAGE = "spacy_twolevel"
SHARED_MODULE = f"{PACKAGE}._cython"  # Cython's support code, compiled once for all modules.


def kernel_extensions() -> list[Extension]:
    """The modules that start with Cython's directives."""
    sources = [path for path in sorted(Path(PACKAGE).rglob("*.py")) if path.read_bytes().startswith(b"# cython:")]
    modules = [Extension(".".join(path.with_suffix("").parts), [path.as_posix()]) for path in sources]
    modules.append(Extension(SHARED_MODULE, ["build/cython/_cython.c"]))
    for module in modules:
        module.extra_compile_args = [] if sys.platform == "win32" else ["-O2", "-g0"]
    return cythonize(
        modules,
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "initializedcheck": False},
        shared_utility_qualified_name=SHARED_MODULE,
    )


class BuildKernelAndGrammars(build_ext):
    def run(self) -> None:
        self.parallel = self.parallel or os.cpu_count()
        in_place = self.inplace
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            if in_place and not self.editable_mode:
                raise
            self.warn(f"the kernel is not compiled, and will run as plain Python: {error}")
            # Compiled modules call each other in C, so it is all of them or none.
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []
        if not in_place:
            self.compile_grammars()
            # Python that is started in the checkout imports the sources there, so they get the kernel too.
            self.copy_extensions_to_source()

    def compile_grammars(self) -> None:
        self.run_command("build_py")
        target = Path(self.build_lib, PACKAGE, "grammars").resolve()
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree("grammars", target, ignore=shutil.ignore_patterns("*.py", "__pycache__"))
        for config in sorted(target.glob("*/grammar.toml")):
            name = config.parent.name
            command = [sys.executable, "-B", "-m", PACKAGE, "compile", name, "-o", f"{target / name}.twolevel"]
            subprocess.run(command, cwd=self.build_lib, check=True)


setup(ext_modules=kernel_extensions(), cmdclass={"build_ext": BuildKernelAndGrammars})
