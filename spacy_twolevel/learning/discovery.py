"""Step 5: rules for each morphophoneme.

One realization is the default. Each other one gets a `=>` rule, and the default is forbidden only where one of those
is permitted, so every deep form has a surface form, also among words that the examples don't have.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from spacy_twolevel import progress
from spacy_twolevel.grammar.readers.pstr import spell_pair
from spacy_twolevel.grammar.symbols import Pair
from spacy_twolevel.learning.contexts import Describer
from spacy_twolevel.learning.pair_strings import UNKNOWN, Pairs
from spacy_twolevel.learning.separation import Found, Separator, Site, Sites
from spacy_twolevel.learning.sounds import Sounds
from spacy_twolevel.learning.views import spell_context

_DEFAULTS_TRIED = 3

_Alternations = dict[str, dict[Site, dict[str, None]]]
"""For each deep symbol that has a choice, its sites and the letters that it has at each."""


class _Rule(NamedTuple):
    centre: Pair
    arrow: str
    contexts: list[Found]


def discover_rules(examples: Sequence[Pairs], guesses: Sequence[Pairs], sounds: Sounds) -> str:
    """The text of a `.twol` file."""
    pairs = list(dict.fromkeys(pair for example in examples for pair in example))
    describer = Describer(pairs, sounds.classes({pair.surface for pair in pairs if len(pair.surface) == 1}))
    alternations = _alternations(examples, guesses, pairs)
    sections, used = [], set()
    for done, (morphophoneme, realized) in enumerate(alternations.items(), 1):
        sites = list(realized)
        allowed: dict[Pair, Sites] = {}
        for number, letters in enumerate(realized.values()):
            for letter in letters:
                pair = Pair(morphophoneme, letter)
                allowed[pair] = allowed.get(pair, 0) | 1 << number
        rules = _best_rules(allowed, Separator(sites, describer), describer)
        sections.append("\n".join(line for rule in rules for line in _lines(rule, sites)))
        used |= {
            name
            for rule in rules
            for found in rule.contexts
            for name in re.findall(r"\w+", spell_context(found.context))
        }
        progress.report("Discovering rules", done, len(alternations))
    heading = "! Step 5: the rules. Each context is followed by an example; a star marks a wrong form."
    return "\n\n".join(filter(None, [heading, "\n".join(describer.definitions(used)), *sections])) + "\n"


def _alternations(examples: Sequence[Pairs], guesses: Sequence[Pairs], pairs: list[Pair]) -> _Alternations:
    """A guess counts only at sites that no example has, and only while its pairs are those of the examples."""
    plain: dict[str, Pair] = {}
    choices = {pair.deep for pair in pairs if plain.setdefault(pair.deep, pair) != pair}

    def sites_of(strings: Iterable[Pairs]) -> _Alternations:
        alternations: _Alternations = {}
        for string in strings:
            known = tuple(pair if pair in feasible else plain[pair.deep] for pair in string)
            for at, pair in enumerate(string):
                if pair.deep in choices and pair in feasible:
                    # The surface to the right is not seen, so it must not tell two sites apart.
                    site = Site(known[:at][::-1], tuple(plain[later.deep] for later in string[at + 1 :]))
                    alternations.setdefault(pair.deep, {}).setdefault(site, {})[pair.surface] = None
        return alternations

    feasible = set(pairs)
    usable = feasible | {Pair(deep, UNKNOWN) for deep in plain}
    alternations = sites_of(examples)
    for deep, guessed in sites_of(filter(usable.issuperset, guesses)).items():
        alternations[deep] |= {site: letters for site, letters in guessed.items() if site not in alternations[deep]}
    return alternations


def _best_rules(allowed: dict[Pair, Sites], separator: Separator, describer: Describer) -> list[_Rule]:
    defaults = sorted(allowed, key=lambda pair: allowed[pair].bit_count(), reverse=True)[:_DEFAULTS_TRIED]
    candidates = [list(_rules(default, allowed, separator, describer)) for default in defaults]
    return min(candidates, key=lambda rules: sum(1 + found.cost for found in {f for r in rules for f in r.contexts}))


def _rules(default: Pair, allowed: dict[Pair, Sites], separator: Separator, describer: Describer) -> Iterator[_Rule]:
    everywhere = 0
    for sites in allowed.values():
        everywhere |= sites
    instead: list[Found] = []
    for pair, sites in allowed.items():
        if pair == default:
            continue
        wrong = everywhere & ~sites
        like = describer.likenesses(pair.surface, default.surface)
        obligatory = separator.cover(sites & ~allowed[default], wrong | allowed[default], like)
        instead += obligatory
        if wrong:
            yield _Rule(pair, "=>", obligatory + separator.cover(sites & allowed[default], wrong, like))
    if instead:
        yield _Rule(default, "/<=", list(dict.fromkeys(instead)))


def _lines(rule: _Rule, sites: list[Site]) -> Iterator[str]:
    head = f"{spell_pair(rule.centre)} {rule.arrow}"
    for number, found in enumerate(rule.contexts, 1):
        left, right = sites[(found.sites & -found.sites).bit_length() - 1]
        star = "*" if rule.arrow == "/<=" else ""
        example = f"{star}{''.join(pair.surface for pair in reversed(left))}<{rule.centre.surface}>"
        example += "".join(pair.deep for pair in right)
        end = ";" if number == len(rule.contexts) else ","
        yield (
            f"{head if number == 1 else ' ' * len(head)} {spell_context(found.context)} {end}".ljust(59)
            + f" ! {example}"
        )
