"""The entry point. spaCy imports it for every user, so it imports nothing of ours until a component is made."""

import traceback
from typing import Any

from spacy.language import Language

DEFAULTS: dict[str, Any] = {
    "grammar": None,
    "determinize": "auto",
    "size_budget": None,
    "lexicons": [],
    "guess": True,
    "disambiguate": True,
    "overwrite": False,
    "resolve": False,
    "compiler": None,
}
EXTENSIONS = ("cohort", "reading", "deep", "deep_forms", "confidence")


# Values are checked by the component, whose errors name the choices.
@Language.factory(
    "twolevel",
    default_config=DEFAULTS,
    assigns=["token.lemma", "token.pos", "token.morph", *(f"token._.{name}" for name in EXTENSIONS)],
    default_score_weights={"lemma_acc": 1.0, "pos_acc": 0.0, "morph_acc": 0.0},
)
def make_twolevel(
    nlp: Language,
    name: str,
    grammar: Any,
    determinize: Any,
    size_budget: Any,
    lexicons: Any,
    guess: Any,
    disambiguate: Any,
    overwrite: Any,
    resolve: Any,
    compiler: Any,
) -> Any:
    from spacy_twolevel.errors import TwolevelError
    from spacy_twolevel.grammar.readers.sources import built_in_names
    from spacy_twolevel.pipeline.component import TwoLevel
    from spacy_twolevel.pipeline.options import Options

    loads_now = not _is_built_from_config()
    if grammar is None and loads_now and nlp.lang not in built_in_names():
        choices = f"a grammar folder, a compiled file, or one of {', '.join(built_in_names())}"
        raise TwolevelError(f'no grammar is built in for {nlp.lang!r}: pass config={{"grammar": …}} with {choices}')
    grammar = nlp.lang if grammar is None else grammar
    options = Options.parse({key: value for key, value in locals().items() if key in DEFAULTS})
    component = TwoLevel(nlp.vocab, name, options)
    if loads_now:
        _ = component.morphology  # So that a fault in the grammar shows where the component is added.
    return component


def _is_built_from_config() -> bool:
    """Then a saved grammar may be about to be loaded, and the sources that the config names may be long gone."""
    return any(frame.f_code is Language.from_config.__code__ for frame, _ in traceback.walk_stack(None))
