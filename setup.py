"""Builds the Cython kernel, and compiles the built-in grammars with it."""

import gc
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zlib
from concurrent.futures import ThreadPoolExecutor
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
ABOVE_COMPILER = ("tagger", "lemmatizer", "pipeline", "corpus")  # Compiling a grammar imports none of these.
# Pickling support and introspectable functions would be a third of the C code, and nothing uses them.
DIRECTIVES = {"language_level": 3, "initializedcheck": False, "auto_pickle": False, "binding": False}
RARE_COLLECTIONS = 200_000  # At Python's own threshold, a fifth of Cython's time and ours goes to garbage collection.
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def compiler_flags() -> list[str]:
    if sys.platform == "win32":
        return []
    flags = ["-g"] if "-fsanitize" in os.environ.get("CFLAGS", "") else ["-O2", "-g0"]
    if sys.platform == "linux":  # GCC would spend a third of its time on code that runs once, at import.
        flags.append('-DCYTHON_SMALL_CODE=__attribute__((cold,optimize("O0")))')
    return flags


def kernel_extensions() -> list[Extension]:
    sources = {SHARED_MODULE: "build/cython/_cython.c"}
    sources |= {".".join(path.with_suffix("").parts): path.as_posix() for path in KERNEL}
    flags = compiler_flags()
    stripping = ["-s"] if sys.platform == "linux" and "-g0" in flags else []
    options = {"extra_compile_args": flags, "extra_link_args": stripping}
    return [Extension(name, [source], **options) for name, source in sources.items()]


def declarations(pxd: Path, found: set[Path]) -> set[Path]:
    """A .pxd file and all that it cimports. Cython overlooks `from package cimport module` when it checks for edits."""
    if pxd.is_file() and pxd not in found:
        found.add(pxd)
        for source, names in re.findall(r"^from (\S+) cimport (.+)", pxd.read_text(encoding="utf-8"), re.MULTILINE):
            for module in (source, *(f"{source}.{name}" for name in re.findall(r"\w+", names))):
                declarations(Path(*module.split(".")).with_suffix(".pxd"), found)
    return found


def drop_common_forms(folder: Path) -> None:
    """The compiled file has their cohorts. Compiled again without them, the grammar gives the same results."""
    config = folder / "grammar.toml"
    text = config.read_text(encoding="utf-8")
    for name in tomllib.loads(text).get("common_forms", []):
        (folder / name).unlink()
    config.write_text(re.sub(r"(?m)^common_forms = \[[^]]*\]\n", "", text), encoding="utf-8")


class BuildKernelAndGrammars(build_ext):
    def run(self) -> None:
        in_place = self.inplace
        sources = [*KERNEL, *PACKAGE.rglob("*.pxd")]
        checksums = {str(path.relative_to(PACKAGE)): zlib.crc32(path.read_bytes()) for path in sources}
        self.translate_to_c()
        self.remove_other_extensions()
        self.grammars = [] if in_place else self.copy_grammars()
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            if (in_place and not self.editable_mode) or os.environ.get("CIBUILDWHEEL"):
                raise
            self.warn(f"the kernel is not compiled, and will run as plain Python: {error}")
            # Compiled modules call each other in C, so it is all of them or none.
            self.extensions, checksums = [], {}
            self.remove_other_extensions()
            self.build_extensions()
        if not in_place:
            # Python that is started in the checkout imports the sources there, so they get the kernel too.
            self.copy_extensions_to_source()
        BUILT_FROM.write_text(json.dumps(checksums), encoding="utf-8")

    def translate_to_c(self) -> None:
        for path in KERNEL:
            edited = max((pxd.stat().st_mtime for pxd in declarations(path.with_suffix(".pxd"), set())), default=0)
            if (c_file := Path("build/cython", path.with_suffix(".c"))).exists() and c_file.stat().st_mtime < edited:
                c_file.unlink()
        translated = cythonize(
            self.extensions,
            nthreads=CORES if CORES > 1 else 0,
            build_dir="build/cython",
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=SHARED_MODULE,
        )
        sources = {module.name: module.sources for module in translated}
        for module in self.extensions:
            module.sources = sources[module.name]

    def build_extensions(self) -> None:
        """The grammars are compiled beside the modules that they do not need."""
        later = [module for module in self.extensions if module.name.split(".")[1] in ABOVE_COMPILER]
        with ThreadPoolExecutor(CORES) as pool:
            list(pool.map(self.build_extension, [module for module in self.extensions if module not in later]))
            grammars, modules = pool.map(self.compile_grammar, self.grammars), pool.map(self.build_extension, later)
            list(modules), list(grammars)

    def remove_other_extensions(self) -> None:
        """One that an earlier build left would be imported in place of its source."""
        wanted = {Path(self.get_ext_filename(module.name)) for module in self.extensions}
        for root in (Path(), Path(self.build_lib)):
            for path in list((root / PACKAGE).rglob(f"*{EXTENSION_SUFFIXES[0]}")):
                if path.relative_to(root) not in wanted:
                    path.unlink()

    def copy_grammars(self) -> list[Path]:
        """Gives the folders of the copies, the largest first."""
        self.run_command("build_py")
        target = Path(self.build_lib, PACKAGE, "grammars").resolve()
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree("grammars", target, ignore=shutil.ignore_patterns("*.twolevel", *NOT_SHIPPED))
        folders = [config.parent for config in target.glob("*/grammar.toml")]
        return sorted(folders, key=lambda folder: -sum(path.stat().st_size for path in folder.rglob("*")))

    def compile_grammar(self, folder: Path) -> None:
        script = f"import gc, sys; gc.set_threshold({RARE_COLLECTIONS}); from {PACKAGE}.cli.main import main"
        script += "; sys.exit(main())"
        command = [sys.executable, "-B", "-c", script, "compile", folder.name, "-o", f"{folder}.twolevel"]
        subprocess.run(command, cwd=self.build_lib, check=True)
        drop_common_forms(folder)


if __name__ == "__main__":  # Cython's worker processes may import this file.
    gc.set_threshold(RARE_COLLECTIONS)
    setup(ext_modules=kernel_extensions(), cmdclass={"build_ext": BuildKernelAndGrammars})
