"""Transducers as text: what foma saves, and the AT&T format in which Apertium ships its analysers."""

from spacy_twolevel.errors import TwolevelError
from spacy_twolevel.grammar.readers.att import att_rows
from spacy_twolevel.grammar.readers.networks.network import Network


def read_att_lines(text: str, network: Network) -> None:
    begun = -1
    for section, state, target, upper, lower, weight, _ in att_rows(text.replace("\r\n", "\n"), network.position.file):
        if section != begun:
            network.begin(0, [])
            begun = section
        if target is None:
            network.add_final(int(state), weight)
        else:
            network.add_arc(int(state), upper, lower, weight, int(target))


def read_foma(text: str, network: Network) -> None:
    """A line of a state has its number and whether it is final; the lines of its other arcs leave those out."""
    *nets, rest = text.split("##end##")
    if rest.strip() or not nets:
        raise TwolevelError("the transducer is cut short", network.position)
    for net in nets:
        sigma, _, states = net.partition("##sigma##\n")[2].partition("##states##\n")
        symbols = {int(line.partition(" ")[0]): line.partition(" ")[2] for line in sigma.split("\n") if line}
        symbols[0] = ""
        network.begin(0, list(symbols.values()))
        state = 0
        for line in states.partition("##")[0].splitlines():
            numbers = list(map(int, line.split()))
            if len(numbers) > 3:
                state, *numbers, final = numbers
                if final == 1:
                    network.add_final(state, 0.0)
            if numbers[-1] >= 0:
                network.add_arc(state, symbols[numbers[0]], symbols[numbers[-2]], 0.0, numbers[-1])
