"""A case is a few C statements that call one library function and say what to compare.

They may use what observe.h defines. A maker gets a function's name and a random generator.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Case:
    code: str
    standard_input: bytes = b""
    # The model gives only some outcomes, or keeps a state that another case would disturb.
    runs_alone: bool = False
    # The model may change errno where this run of glibc does not.
    errno_may_vary: bool = False
    # It breaks a precondition, which glibc and the sanitizer need not notice.
    is_undefined: bool = False


Maker = Callable[[str, Random], Case]
MAKERS: dict[str, list[Maker]] = {}


def covers(names: str) -> Callable[[Maker], Maker]:
    def register(maker: Maker) -> Maker:
        for name in names.split():
            MAKERS.setdefault(name, []).append(maker)
        return maker

    return register


def block(name: str, items: Sequence[int], kind: str = "char") -> str:
    """Declares a pointer to memory of exactly these items."""
    return f"BLOCK({kind}, {name}, {len(items)}, {''.join(f'{item}, ' for item in items)}0); "


def string(name: str, text: bytes) -> str:
    return block(name, text + b"\0")


def letters(generator: Random, longest: int = 5) -> bytes:
    return bytes(generator.choices(b"aaabbAB,\xe9", k=generator.randint(0, longest)))


def maybe_ended(generator: Random, text: bytes) -> bytes:
    """Now and then the terminator is missing."""
    return text if text and generator.random() < 0.12 else text + b"\0"


def near(generator: Random, size: int) -> int:
    """Mostly a count that just fits, and sometimes one that just does not."""
    return max(0, size + generator.choice([0, 0, 0, 0, -1, -1, -2, -size, 1]))


def room_for(generator: Random, size: int) -> list[int]:
    return [ord("#")] * max(1, size + generator.choice([0, 0, 0, 0, 1, 3, -1]))
