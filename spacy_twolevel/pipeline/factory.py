"""The entry points. spaCy imports them for every user, so they import nothing of ours until they are used."""

from collections.abc import Callable
from typing import Any

from spacy.language import DEFAULT_CONFIG, Language
from spacy.util import registry

from spacy_twolevel import _CONFIG_DEFAULTS

TOKENIZER = "spacy_twolevel.Tokenizer.v1"
EXTENSIONS = ("cohort", "reading", "deep", "deep_", "deep_forms", "parts", "confidence")


# Values are checked by the component, whose errors name the choices.
@Language.factory(
    "twolevel",
    default_config=_CONFIG_DEFAULTS,
    assigns=["token.lemma", "token.pos", "token.morph", *(f"token._.{name}" for name in EXTENSIONS)],
    default_score_weights={"lemma_acc": 1.0},  # A weight for another score would replace a morphologizer's.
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
    relax: Any,
    corrections: Any,
) -> Any:
    from spacy_twolevel.pipeline.component import TwoLevel
    from spacy_twolevel.tagger.options import Options

    config = {
        "grammar": nlp.lang if grammar is None else grammar,
        "determinize": determinize,
        "size_budget": size_budget,
        "lexicons": lexicons,
        "guess": guess,
        "disambiguate": disambiguate,
        "overwrite": overwrite,
        "resolve": resolve,
        "compiler": compiler,
        "relax": relax,
        "corrections": corrections,
    }
    component = TwoLevel(nlp.vocab, name, Options.parse(config))
    if _is_assembled(nlp):
        if grammar is None:
            _require_built_in(nlp.lang)
        component.predict([])  # So that a fault in the grammar shows where the component is added.
    return component


@registry.tokenizers(TOKENIZER)
def make_tokenizer(grammar: Any = None, sentences: bool = True) -> Callable[[Language], Any]:
    def create(nlp: Language) -> Any:
        from spacy_twolevel.pipeline.tokenizer import TwoLevelTokenizer

        return TwoLevelTokenizer(nlp, grammar, sentences)

    return create


def _is_assembled(nlp: Language) -> bool:
    """While spaCy builds a pipeline from a config, a saved grammar may be about to be loaded, and the sources that the
    config names may be long gone. Until it is done, the pipeline has only the sections of the default config.
    """
    return nlp._config.keys() != DEFAULT_CONFIG.keys()


def _require_built_in(language: str | None) -> None:
    from spacy_twolevel.errors import TwolevelError
    from spacy_twolevel.grammar.readers.sources import built_in_names

    if language not in built_in_names():
        choices = f"a grammar folder, a compiled file, or one of {', '.join(built_in_names())}"
        raise TwolevelError(f'no grammar is built in for {language!r}: pass config={{"grammar": …}} with {choices}')
