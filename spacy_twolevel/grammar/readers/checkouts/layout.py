"""What has been worked out about a checkout, and the `grammar.toml` that says the same."""

import json
import os
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

StepValues = dict[str, Any]

_SOURCE_SUFFIXES = {
    *(".lexc", ".lexd", ".twol", ".twolc", ".twoc", ".regex", ".xfscript", ".xfst", ".spellrelax"),
    *(".dix", ".metadix", ".lsx", ".udx", ".rlx", ".cg3"),
}


@dataclass
class Layout:
    folder: Path
    tagset: str
    sources: list[Path] = field(default_factory=list)
    steps: list[StepValues] = field(default_factory=list)
    examples: list[Path] = field(default_factory=list)
    tags: Path | None = None
    resolve: bool = False
    notes: list[str] = field(default_factory=list)
    """Where the result will differ from that of the checkout's own build."""
    source_folder: str = ""

    def unused(self, used: list[Path]) -> list[str]:
        known = {path.resolve() for path in used}
        names = []
        for parent, folders, files in os.walk(self.folder / self.source_folder):
            folders[:] = [name for name in folders if not name.startswith(".")]
            paths = (Path(parent, name) for name in files if not name.startswith("."))
            sources = (path for path in paths if path.suffix in _SOURCE_SUFFIXES and path.resolve() not in known)
            names += [path.relative_to(self.folder).as_posix() for path in sources]
        return sorted(names)

    def toml(self, folder: Path) -> str:
        """The config, as it would stand in a folder."""

        def written(value: Any, apart: bool = False) -> str:
            if isinstance(value, dict):
                return "{ " + ", ".join(f"{written(key)} = {written(item)}" for key, item in value.items()) + " }"
            if isinstance(value, list) and apart and len(value) > 1:
                return "[\n" + "".join(f"    {written(item)},\n" for item in value) + "]"
            if isinstance(value, list):
                return f"[{', '.join(map(written, value))}]"
            plain = (
                Path(os.path.relpath(value.resolve(), folder.resolve())).as_posix()
                if isinstance(value, Path)
                else value
            )
            return json.dumps(plain, ensure_ascii=False)

        keys = {key: getattr(self, key) for key in ("sources", "resolve", "tagset", "tags", "examples")}
        lines = [f"{key} = {written(value, apart=True)}" for key, value in keys.items() if value]
        for step in self.steps:
            lines += ["", "[[steps]]", *(f"{key} = {written(value)}" for key, value in step.items())]
        return "\n".join(lines) + "\n"


def merged_steps(analysis: list[StepValues], generation: list[StepValues]) -> list[StepValues]:
    """One list that has the steps of both, each in its order."""
    steps: list[StepValues] = []
    alike = SequenceMatcher(None, list(map(repr, analysis)), list(map(repr, generation)), autojunk=False)
    for kind, start, end, other_start, other_end in alike.get_opcodes():
        if kind == "equal":
            steps += analysis[start:end]
        else:
            steps += [step | {"only": "analysis"} for step in analysis[start:end]]
            steps += [step | {"only": "generation"} for step in generation[other_start:other_end]]
    return steps
