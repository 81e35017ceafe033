"""The layout of an Apertium language package, such as `apertium-xyz`."""

import re
from pathlib import Path

from spacy_twolevel.grammar.readers.checkouts.layout import Layout, StepValues, merged_steps
from spacy_twolevel.grammar.readers.checkouts.makefile import Makefile
from spacy_twolevel.grammar.readers.checkouts.pipelines import Pipelines, Product
from spacy_twolevel.grammar.readers.folders import matching
from spacy_twolevel.grammar.readers.steps import is_twolc

_LEXICON = re.compile(r"apertium-([\w@-]+)\.(?:(\1\.)|(?!post-)[\w@-]+\.)?(lexc|lexd|dix|metadix)")
# These packages choose among readings by rules that are not run here, so the plainest reading is made the lightest.
_WEIGHTS = {
    "+": 1,
    **dict.fromkeys(["<px1*>", "<px2*>", "<imp>", "<subst>", "<advl>", "<vaux>", "<ij>"], 0.1),
    "<*>": 0.01,
}


def apertium_layout(folder: Path) -> Layout | None:
    found = [match for path in matching(folder, "apertium-*") if (match := _LEXICON.fullmatch(path.name))]
    if not found:
        return None
    # The main lexicon is named after the language twice. Others are for scripts or guessers.
    main = min(found, key=lambda match: (not match[2], ["lexc", "lexd", "dix", "metadix"].index(match[3])))
    language, lexicon = main[1], folder / main[0]
    layout = Layout(folder, "apertium", examples=_tests(folder))
    layout.tags = next(iter(matching(folder, "*.udx")), None)
    if lexicon.suffix.endswith("dix"):
        # Its reader says how to convert it, unless the checkout has been built.
        layout.sources = [*matching(folder, f"{language}.automorf.att.gz"), lexicon][:1]
        layout.steps = [{"weigh_tags": _WEIGHTS, "only": "analysis"}]
        return layout
    pipelines = Pipelines(folder, Makefile(folder / "Makefile.am"))
    analyser, generator = (_built(pipelines, f"{language}.{name}") for name in ("automorf", "autogen"))
    analyser = analyser or _by_convention(lexicon, analysis=True)
    generator = generator or _by_convention(lexicon, analysis=False)
    layout.sources, layout.resolve = list(analyser.lexicons), analyser.resolve
    layout.notes = list(dict.fromkeys(analyser.notes + generator.notes))
    analysis, generation = list(analyser.steps), list(generator.steps)
    first = next((step for step in analysis if "surface_rules" in step), {})
    if len(first) == 1 and is_twolc(first["surface_rules"]) and first in generation:
        layout.sources.append(first["surface_rules"])
        analysis.remove(first)
        generation.remove(first)
    layout.steps = merged_steps(
        [_skipping("Dir/RL", *analyser.skipped), *analysis, {"weigh_tags": _WEIGHTS}],
        [_skipping("Dir/LR", *generator.skipped), *generation],
    )
    return layout


def _built(pipelines: Pipelines, name: str) -> Product | None:
    products = (pipelines.product(f"{name}.{suffix}") for suffix in ("hfst", "att.gz", "bin"))
    return next((product for product in products if product and product.lexicons), None)


def _by_convention(lexicon: Path, analysis: bool) -> Product:
    """For a checkout whose makefile does not tell."""
    kinds = [("surface_rules", ".twol"), ("surface_rules", ".twolc"), ("tag_rules", ".twoc")]
    kinds += [("surface_rules", ".spellrelax")] * analysis
    steps = tuple({key: lexicon.with_suffix(suffix)} for key, suffix in kinds if lexicon.with_suffix(suffix).is_file())
    return Product((lexicon,), () if analysis else ("Err/Orth",), steps)


def _skipping(*texts: str) -> StepValues:
    return {"skip_lines": list(dict.fromkeys(texts))}


def _tests(folder: Path) -> list[Path]:
    tables = [path for name in ("test", "tests") for path in matching(folder, f"{name}/**/*.tsv")]
    yamls = [path for name in ("test", "tests") for path in matching(folder, f"{name}/**/*.yaml")]
    # The tables took the place of YAML files, some of which were left beside them.
    tables = [path for path in tables if re.match(rb"(?:#.*\n|[^\S\n]*\n)*+[_<>]\t", path.read_bytes())]
    yamls = [path for path in yamls if path.with_suffix(".tsv") not in tables and b"Tests:" in path.read_bytes()]
    return [*matching(folder, "test/tests.json"), *tables, *yamls]
