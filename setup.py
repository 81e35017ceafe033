"""Builds the Cython kernel, then compiles the built-in grammars with it."""

import json
import os
import shutil
import subprocess
import sys
import zlib
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

PACKAGE = Path("spacy_twolevel")
KERNEL = [path for path in sorted(PACKAGE.rglob("*.py")) if path.read_bytes().startswith(b"# cython:")]
SHARED_MODULE = f"{PACKAGE}._cython"  # Cython's support code, compiled once for all modules.
BUILT_FROM = PACKAGE / f"_cython.{sys.implementation.cache_tag}.json"  # Read by stale_kernel.py.
NOT_SHIPPED = ["vocabulary", "homographs.conllu", "chooser.tsv"]  # What word lists and models are made from.


def kernel_extensions() -> list[Extension]:
    sources = {".".join(path.with_suffix("").parts): path.as_posix() for path in KERNEL}
    sources[SHARED_MODULE] = "build/cython/_cython.c"
    flags = [] if sys.platform == "win32" else ["-O2", "-g0"]
    return [Extension(name, [source], extra_compile_args=flags) for name, source in sources.items()]


class BuildKernelAndGrammars(build_ext):
    def run(self) -> None:
        in_place = self.inplace
        sources = [*KERNEL, *PACKAGE.rglob("*.pxd")]
        checksums = {str(path.relative_to(PACKAGE)): zlib.crc32(path.read_bytes()) for path in sources}
        self.translate_to_c()
        self.parallel = self.parallel or os.cpu_count()
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            if in_place and not self.editable_mode:
                raise
            self.warn(f"the kernel is not compiled, and will run as plain Python: {error}")
            # Compiled modules call each other in C, so it is all of them or none.
            self.extensions, checksums = [], {}
        self.remove_other_extensions()
        if not in_place:
            self.compile_grammars()
            # Python that is started in the checkout imports the sources there, so they get the kernel too.
            self.copy_extensions_to_source()
        BUILT_FROM.write_text(json.dumps(checksums), encoding="utf-8")

    def translate_to_c(self) -> None:
        translated = cythonize(
            self.extensions,
            build_dir="build/cython",
            compiler_directives={"language_level": 3, "initializedcheck": False},
            shared_utility_qualified_name=SHARED_MODULE,
        )
        sources = {module.name: module.sources for module in translated}
        for module in self.extensions:
            module.sources = sources[module.name]

    def remove_other_extensions(self) -> None:
        """One that an earlier build left would be imported in place of its source."""
        wanted = {Path(self.get_ext_filename(module.name)) for module in self.extensions}
        for root in (Path(), Path(self.build_lib)):
            for path in list((root / PACKAGE).rglob(f"*{EXTENSION_SUFFIXES[0]}")):
                if path.relative_to(root) not in wanted:
                    path.unlink()

    def compile_grammars(self) -> None:
        self.run_command("build_py")
        target = Path(self.build_lib, PACKAGE, "grammars").resolve()
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree("grammars", target, ignore=shutil.ignore_patterns(*NOT_SHIPPED))
        for config in sorted(target.glob("*/grammar.toml")):
            name = config.parent.name
            command = [sys.executable, "-B", "-m", PACKAGE, "compile", name, "-o", f"{target / name}.twolevel"]
            subprocess.run(command, cwd=self.build_lib, check=True)


setup(ext_modules=kernel_extensions(), cmdclass={"build_ext": BuildKernelAndGrammars})
