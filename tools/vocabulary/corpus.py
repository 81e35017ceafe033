"""wordfreq's lists."""

import re
from collections.abc import Collection

import wordfreq

_FORM = re.compile(r"[a-zäöåéšž]{1,40}|[a-zäö]+:[a-zäö]+")


def finnish_frequencies() -> dict[str, float]:
    return {form: share for form, share in wordfreq.get_frequency_dict("fi", "large").items() if _FORM.fullmatch(form)}


def foreign_frequencies(language: str, wanted: Collection[str]) -> dict[str, float]:
    ranked = enumerate(wordfreq.get_frequency_list(language, "large"))
    found = {word: wordfreq.cB_to_freq(-rank) for rank, words in ranked for word in words if word in wanted}
    wordfreq.get_frequency_list.cache_clear()
    return found
