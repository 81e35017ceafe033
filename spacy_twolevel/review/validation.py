"""Asks UD's own validator, where it is installed, whether an edit would spoil a sentence."""

from collections.abc import Sequence
from typing import Any

from spacy_twolevel.errors import TwolevelError

_UNIVERSAL_LEVEL, _LANGUAGE_LEVEL = 3, 5


class EditValidator:
    """It knows what no grammar says: a language's auxiliaries, and the features of each part of speech."""

    def __init__(self, language: str) -> None:
        self._validator: Any = None
        try:
            from udtools import Validator
        except ImportError:
            return
        self._validator = Validator(lang=language or "ud", level=_LANGUAGE_LEVEL, output=None)
        if not self._validator.data.get_feats_for_language(language):
            self._validator.level = _UNIVERSAL_LEVEL

    def check(self, before: Sequence[str], after: Sequence[str], trust_features: bool) -> None:
        """Refuses only a kind of error that the sentences did not have."""
        errors = self._errors(after)
        known = {kind for kind, _ in self._errors(before)} if errors else set()
        for kind, message in errors:
            # Typo=Yes comes from mending the tree, not from the grammar.
            trusted = trust_features and kind.startswith("feature-") and "Typo" not in message
            if kind not in known and not trusted:
                raise TwolevelError(f"UD's validator would refuse this: {message}")

    def _errors(self, sentences: Sequence[str]) -> list[tuple[str, str]]:
        errors = []
        for text in sentences if self._validator else ():
            try:
                incidents = self._validator.validate_sentence(text.rstrip("\n").split("\n")).error_tracker
            except (AttributeError, LookupError, TypeError, ValueError):  # It can fail on a very faulty sentence.
                continue
            errors += [(incident.testid, incident.message) for incident in incidents if incident.is_error()]
        return errors
