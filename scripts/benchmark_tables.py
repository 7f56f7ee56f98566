"""Summarises the results of a benchmark as Markdown tables."""

import statistics
from dataclasses import dataclass


@dataclass
class Result:
    tool: str
    task: str
    property: str
    category: str
    outcome: str  # right, wrong, unknown, timeout or error
    seconds: float
    megabytes: float
    is_cut: bool  # the contractors cut the search, or proved the task outright


def markdown(rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    lines.insert(1, "|---|" + "--:|" * (len(rows[0]) - 1))
    return "\n".join(lines) + "\n"


def count_table(tools: list[str], results: list[Result]) -> str:
    def row(title: str, part: list[Result]) -> list[str]:
        cells = [title, str(len(part) // len(tools))]
        for tool in tools:
            outcomes = [result.outcome for result in part if result.tool == tool]
            wrong = f" ({outcomes.count('wrong')} wrong)" if "wrong" in outcomes else ""
            cells.append(f"{outcomes.count('right')}{wrong}")
        return cells

    categories = sorted({result.category for result in results})
    rows = [row(name, [r for r in results if r.category == name]) for name in categories]
    return markdown([["Solved", "Tasks", *tools], *rows, row("**All**", results)])


def ratio_table(tools: list[str], results: list[Result]) -> str:
    def solved_by(tool: str) -> dict[tuple[str, str], Result]:
        return {(r.task, r.property): r for r in results if r.tool == tool and r.outcome == "right"}

    ours = solved_by(tools[0])
    rows = [[f"{tools[0]} against", "Both solve", "Only the other", "Time ratio", "Memory ratio"]]
    for tool in tools[1:]:
        theirs = solved_by(tool)
        pairs = [(ours[key], theirs[key]) for key in ours if key in theirs]
        times = [mine.seconds / other.seconds for mine, other in pairs]
        sizes = [mine.megabytes / other.megabytes for mine, other in pairs]
        means = [f"{statistics.geometric_mean(x):.3f}" if x else "-" for x in (times, sizes)]
        rows.append([tool, str(len(pairs)), str(len(theirs) - len(pairs)), *means])
    return markdown(rows) + "\nRatios are geometric means over the tasks that both solve.\n"


def category_row(title: str, pairs: list[tuple[Result, Result]]) -> list[str]:
    def total_ratio(part: list[tuple[Result, Result]], field: str) -> str:
        first, second = (sum(getattr(pair[side], field) for pair in part) for side in (0, 1))
        return f"{first / second:.2f}" if second else "-"

    both = [pair for pair in pairs if pair[0].outcome == pair[1].outcome == "right"]
    solved = [sum(pair[side].outcome == "right" for pair in pairs) for side in (0, 1)]
    counts = [len(pairs), *solved, sum(first.is_cut for first, _ in pairs)]
    ratios = [
        total_ratio(part, field) for field in ("seconds", "megabytes") for part in (both, pairs)
    ]
    return [title, *map(str, counts), *ratios]


def category_table(tools: list[str], results: list[Result]) -> str:
    """Compares two configurations, whose results are in the same order."""
    firsts, seconds = ([result for result in results if result.tool == tool] for tool in tools)
    pairs = list(zip(firsts, seconds, strict=True))
    rows = [["Category", "Tasks", *tools, "Cut", "Time, both", "Time, all"]]
    rows[0] += ["Memory, both", "Memory, all"]
    for name in sorted({result.category for result in firsts}):
        rows.append(category_row(name, [pair for pair in pairs if pair[0].category == name]))
    rows.append(category_row("**Without a cut**", [pair for pair in pairs if not pair[0].is_cut]))
    rows.append(category_row("**All**", pairs))
    return markdown(rows) + "\nRatios are of sums, over the tasks that both solve and over all.\n"
