"""Cohorts as HTML: the static view of a Doc, and the table that the review page shows."""

from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from typing import Any

from spacy.tokens import Doc, Span, Token
from spacy.util import is_in_jupyter

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.runtime.reading import Reading

STYLE = files(__package__).joinpath("cohorts.css").read_text(encoding="utf-8")
_PAGE = '<!DOCTYPE html><html><head><meta charset="utf-8"><title>Cohorts</title></head><body>{}</body></html>'


def render(docs: Doc | Span | Iterable[Doc | Span], *, page: bool = False, jupyter: bool | None = None) -> str | Any:
    """Each token's cohort as HTML; with `page`, as a whole page.

    In a notebook it is displayed and nothing is returned, as with displaCy; `jupyter` overrides the detection.
    """
    views = []
    for doc in [docs] if isinstance(docs, Doc | Span) or not isinstance(docs, Iterable) else docs:
        if not isinstance(doc, Doc | Span) or not Token.has_extension("cohort"):
            raise TwolevelError("render needs a Doc or Span from a pipeline that has the twolevel component")
        words = "".join(_word(token) for token in doc if not token.is_space)
        views.append(f'<div class="twolevel"><p class="text">{escape(doc.text)}</p>{words}</div>')
    markup = f"<style>{STYLE}</style>{''.join(views)}"
    if jupyter or (jupyter is None and is_in_jupyter()):
        from IPython.display import HTML, display

        display(HTML(f'<div class="tex2jax_ignore mathjax_ignore">{markup}</div>'))  # Or `$` would start a formula.
        return None
    return _PAGE.format(markup) if page else markup


def _word(token: Token) -> str:
    cohort, chosen = token._.cohort, token._.reading
    confidence = f"<small>{token._.confidence:.0%}</small>" if cohort else ""
    table = cohort_table(cohort, cohort.index(chosen) if chosen in cohort else None)
    return f'<section class="word"><h4>{escape(token.text)} {confidence}</h4>{table}</section>'


def cohort_table(cohort: Sequence[Reading], chosen: int | None = None) -> str:
    if not cohort:
        return '<p class="none">No reading</p>'
    # A feature that all the readings have does not help to choose among them.
    shared = set.intersection(*(set(reading.feats.split("|")) for reading in cohort)) if len(cohort) > 1 else set()
    rows = (_row(number, reading, shared, number - 1 == chosen) for number, reading in enumerate(cohort, 1))
    return f'<table class="cohort">{"".join(rows)}</table>'


def _row(number: int, reading: Reading, shared: set[str], chosen: bool) -> str:
    guessed = '<span class="guessed">guessed</span>' if reading.guessed else ""
    parts = f"<small>{escape(' + '.join(reading.parts))}</small>" if len(reading.parts) > 1 else ""
    features = " ".join(_feature(feature, feature in shared) for feature in reading.feats.split("|") if feature)
    cells = {
        "number": f"<span>{number}</span>",
        "lemma": f"<b>{escape(reading.lemma)}</b> {guessed}{parts}",
        "pos": escape(reading.pos),
        "features": f"{features}<small>{escape(reading.tags)}</small>",
        "morphs": _alignment(reading),
    }
    opening = '<tr class="chosen">' if chosen else "<tr>"
    return opening + "".join(f'<td class="{name}">{cell}</td>' for name, cell in cells.items()) + "</tr>"


def _feature(feature: str, shared: bool) -> str:
    return f'<span class="feature{" shared" * shared}">{escape(feature)}</span>'


def _alignment(reading: Reading) -> str:
    pairs = "".join(
        f"<span><span>{escape(surface) or '∅'}</span><code>{escape(deep) or '∅'}</code></span>"
        for surface, deep in zip(reading.morphs, reading.deep_morphs, strict=False)
    )
    return f'<div title="{escape(reading.deep)}">{pairs}</div>'
