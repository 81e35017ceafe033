"""What a run has seen so far."""

from collections import Counter
from dataclasses import dataclass, field

_REMEMBERED = 20_000
_SHOWN = 10


@dataclass
class Summary:
    sentences: int = 0
    dropped: int = 0
    """Sentences under the least confidence."""
    tokens: int = 0
    guessed: int = 0
    doubtful: int = 0
    set_aside: int = 0
    unknown: dict[str, int] = field(default_factory=dict)
    """How often each word that the lexicon lacks was seen. The rarest are forgotten, to keep memory constant."""

    def count_unknown(self, words: list[str]) -> None:
        for word in words:
            self.unknown[word] = self.unknown.get(word, 0) + 1

    def add(self, other: "Summary") -> None:
        for name, value in vars(other).items():
            if isinstance(value, int):
                setattr(self, name, getattr(self, name) + value)
        for word, count in other.unknown.items():
            self.unknown[word] = self.unknown.get(word, 0) + count
        if len(self.unknown) > 2 * _REMEMBERED:
            self.unknown = dict(self.commonest_unknown(_REMEMBERED))

    def commonest_unknown(self, count: int | None = None) -> list[tuple[str, int]]:
        return Counter(self.unknown).most_common(count)

    def __str__(self) -> str:
        def share(count: int) -> str:
            return f"{count:,} ({count / max(self.tokens, 1):.1%})"

        rows = {
            "tokens": f"{self.tokens:,}",
            "sentences": f"{self.sentences:,}" + f" ({self.dropped:,} of them dropped)" * bool(self.dropped),
            "guessed": share(self.guessed),
            "doubtful": share(self.doubtful),
            "set aside": f"{self.set_aside:,}" * bool(self.set_aside),
            "unknown": ", ".join(f"{word} {count:,}" for word, count in self.commonest_unknown(_SHOWN)),
        }
        return "\n".join(f"{name:<11}{value}" for name, value in rows.items() if value)
