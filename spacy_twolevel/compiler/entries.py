"""A lexicon's entries as a finite language, each between the name of its class and that of its continuation.

Compiled so, a large lexicon takes new entries and loses old ones without the rest being looked at again.
"""

from array import array

from spacy_twolevel.automata.automaton import EPSILON, Automaton
from spacy_twolevel.automata.machine import LabelTable, Machine
from spacy_twolevel.automata.minimize import minimize
from spacy_twolevel.automata.revise import revise
from spacy_twolevel.compiler.lexicon import compile_lexicon
from spacy_twolevel.grammar.lexicon import END, Entry, Lexicon

# No symbol of a user's starts with this control character.
OWNER, CONTINUATION = "\1in ", "\1to "


def compile_entries(lexicon: Lexicon, table: LabelTable | None = None) -> Machine:
    classes: dict[str, list[Entry]] = {"Root": []}
    for name, entries in lexicon.classes.items():
        classes["Root"].append(Entry((OWNER + name,), (), OWNER + name))
        classes[OWNER + name] = [Entry(*entry[:2], CONTINUATION + entry[2], entry[3], entry[4]) for entry in entries]
        for continuation in dict.fromkeys(entry.continuation for entry in classes[OWNER + name]):
            classes[continuation] = [Entry((continuation,), (), END)]
    return compile_lexicon(Lexicon(classes), table)


def revise_entries(entries: Machine, removed: Lexicon, added: Lexicon) -> Machine:
    table = LabelTable()
    table.update((label, number) for number, label in enumerate(entries.labels))
    less, more = (compile_entries(lexicon, table).automaton for lexicon in (removed, added))
    return Machine(minimize(revise(entries.automaton, less, more)), list(table))


def link_entries(entries: Machine, root: str) -> Machine:
    """The machine that `compile_lexicon` gives: each continuation's name becomes a jump to that class."""
    automaton, table = entries.automaton, LabelTable()
    dead_end = automaton.state_count
    starts = {entries.labels[label].tag.removeprefix(OWNER): target for label, target in automaton.arcs(0)}
    numbers, jumps = [], []
    for label in entries.labels:
        name = label.tag[len(OWNER) :]
        numbers.append(EPSILON if label.tag.startswith((OWNER, CONTINUATION)) else table[label])
        if label.tag.startswith(OWNER):
            jumps.append(None if name == root else dead_end)
        else:
            jumps.append(starts.get(name, dead_end) if label.tag.startswith(CONTINUATION) and name != END else None)
    linked = Automaton(
        array("i", [*automaton.offsets, automaton.arc_count]),
        array("i", map(numbers.__getitem__, automaton.labels)),
        array("i", [jumps[label] or target for label, target in zip(automaton.labels, automaton.targets, strict=True)]),
        array("i", [*automaton.finals, 0]),
    )
    return Machine(minimize(linked), list(table))
