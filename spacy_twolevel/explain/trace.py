"""Shows the steps of the parallel-run parser as a table."""

from collections.abc import Iterator
from itertools import islice

from spacy_twolevel import limits
from spacy_twolevel.automata.machine import SURFACE
from spacy_twolevel.explain.columns import fitted, wrapped
from spacy_twolevel.explain.lockstep import BLOCKED, States
from spacy_twolevel.explain.parser import Event, Parse, Parser, ParseStep
from spacy_twolevel.grammar.symbols import Pair

_HEADINGS = ("step", "input", "pair", "lexicon", "rules", "deep form", "note")
_MOVES = (Event.ADVANCE, Event.BLOCK, Event.LOOP, Event.REPEAT)
_MOST_CHANGES = 5
_NOTES = {
    Event.LOOP: "a loop that reads nothing",
    Event.REPEAT: "has already failed from here",
    Event.LEFTOVER: "a word ends here, but input is left over",
}


def legend(parser: Parser, room: int = 1000) -> list[str]:
    """Which rule each column of states belongs to."""
    lines = (f'rule {number}: "{rule.name}" ({rule.position})' for number, rule in enumerate(parser.rules.rules, 1))
    return [part for line in lines for part in wrapped(line, room, "  ")]


def trace(parser: Parser, text: str, tape: int = SURFACE, changes_only: bool = False, room: int = 1000) -> list[str]:
    """With `changes_only`, a row shows only the rules whose state changes, as `rule=state`.

    No line is wider than `room`. Where the states of all rules would take a third of it, only changes are shown.
    """
    changes_only |= 2 * len(parser.rules.rules) > room // 3
    most, all_rows = limits.TRACED_STEPS, _rows(parser, text, tape, changes_only)
    lines = fitted([_HEADINGS, *islice(all_rows, most.value)], room, "  ")
    if next(all_rows, None):
        lines.append(f"stopped after {most.value:,} rows; set {most.setting} to see more")
    results = [f"result: {parse.surface}  {parse.deep}  {parse.tags}" for parse in parser.parse(text, tape)]
    if len(results) == limits.READINGS.value:
        results.append(f"stopped at {len(results)} results; set {limits.READINGS.setting} to see more")
    return [part for line in [*lines, *(results or [f"no result for {text}"])] for part in wrapped(line, room, "  ")]


def _rows(parser: Parser, text: str, tape: int, changes_only: bool) -> Iterator[tuple[str, ...]]:
    number = 0
    reached_at = [0]  # The step that reached each depth of the current path.
    returned = False
    for step in parser.steps(text, tape, every_path=True):
        if step.event is Event.BACKTRACK:
            reached_at.pop()
            returned = True
            continue
        if returned:
            note = f"backtrack to step {reached_at[-1]}" if reached_at[-1] else "backtrack to the start"
            yield "", "", "", str(step.before.lexicon), "", Parse.of(step.path[:-1]).deep, note
            returned = False
        number += 1
        if step.event is Event.ADVANCE:
            reached_at.append(number)
        before, after = step.before, step.after
        pair, lexicon = "end", str(before.lexicon)
        if step.event in _MOVES:
            label = step.path[-1]
            pair = str(Pair(label.deep, label.surface)) if label.deep or label.surface else ""
            lexicon = f"{before.lexicon} -> {after.lexicon}"
        cursor = f"{text[: before.offset]}[{text[before.offset : after.offset]}]{text[after.offset :]}"
        states = _states(before.rules, after.rules, changes_only)
        yield str(number), cursor, pair, lexicon, states, Parse.of(step.path).deep, _note(parser, step)


def _states(before: States, after: States, changes_only: bool) -> str:
    """States count from 1, as in an exported table or picture."""
    names = ["x" if state == BLOCKED else str(state + 1) for state in after]
    if changes_only:
        changed = sorted(
            (at for at in range(len(names)) if before[at] != after[at]), key=lambda at: after[at] != BLOCKED
        )
        more = [f"+{len(changed) - _MOST_CHANGES}"] * (len(changed) > _MOST_CHANGES)
        return " ".join([*(f"{at + 1}={names[at]}" for at in sorted(changed[:_MOST_CHANGES])), *more])
    return " ".join(names)


def _note(parser: Parser, step: ParseStep) -> str:
    if step.event is Event.ACCEPT:
        return f"accepted as {Parse.of(step.path).tags}"
    if step.event in (Event.BLOCK, Event.UNFINISHED):
        return "blocked by " + ", ".join(f'"{rule.name}"' for rule in parser.rules.blocked(step.after.rules))
    if step.event is Event.ADVANCE:
        label = step.path[-1]
        return f"tag {label.tag}" if len(label.tag) > 1 else ""
    return _NOTES[step.event]
