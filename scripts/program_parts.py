"""What the generators of test programs share.

A program's text uses three kinds of macro, so that the verifier and the native run read the same
code: CHOICE() is an unknown bool, INPUT(v, low, high) gives v an unknown value in a range, and
CHECK_n(e) is a property that bounds the expression e. It runs many times in one process, so it
must set all that it changes.
"""

import random
from dataclasses import dataclass, field


@dataclass
class Program:
    seed: int
    text: str
    check_count: int
    names: list[str]  # at file scope
    has_arguments: bool = False


def indent(lines: list[str]) -> str:
    text = ""
    depth = 0
    for line in lines:
        depth -= line.startswith("}")
        text += "  " * depth + line + "\n"
        depth += line.endswith("{")
    return text


@dataclass
class Draft:
    """A program that is being written."""

    rng: random.Random
    check_count: int = 0

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def bound(self, expression: str) -> str:
        """A statement that checks the expression's bounds."""
        self.check_count += 1
        return f"CHECK_{self.check_count - 1}({expression});"


@dataclass
class MixedDraft(Draft):
    """One that is put together from scenes. Each may use the int `n`, which is from 0 to 3."""

    file_scope: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    wants_bug: bool = False
    has_arguments: bool = False
    choices_left: int = 7

    def pick(self, *options: str) -> str:
        return self.rng.choice(options)

    def number(self, low: int, high: int) -> int:
        return self.rng.randint(low, high)

    def name(self, stem: str) -> str:
        """A new name for file scope."""
        self.names.append(f"{stem}{len(self.names)}")
        return self.names[-1]

    def choice(self, repeats: int, otherwise: str) -> str:
        """An unknown bool, if the native run can try all values of so many."""
        if repeats > self.choices_left:
            return otherwise
        self.choices_left -= repeats
        return "CHOICE()"

    def slip(self, right: str, wrong: str) -> str:
        """A place for a bug. Whether it does any harm is for the native run to say."""
        if self.wants_bug and self.chance(0.4):
            self.wants_bug = False
            return wrong
        return right
