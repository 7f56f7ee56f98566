"""Draws, for each tool, how many tasks it solves within a given time, as SVG."""

import math
from xml.sax.saxutils import escape

WIDTH, HEIGHT = 720, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 700, 20, 365
# Told apart with any kind of colour blindness.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")


def text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"{extra}>{escape(words)}</text>'


def tick_step(count: int) -> int:
    steps = (factor * 10**power for power in range(9) for factor in (1, 2, 5))
    return int(next(step for step in steps if count <= 10 * step))


def draw(seconds_by_tool: dict[str, list[float]], timeout: float) -> str:
    everything = [seconds for times in seconds_by_tool.values() for seconds in times]
    low = math.floor(math.log10(min([*everything, timeout / 10])))
    high = math.log10(timeout)
    most = max(1, *map(len, seconds_by_tool.values()))
    step = tick_step(most)
    span = math.ceil(most / step) * step

    def x_of(count: float) -> float:
        return LEFT + (RIGHT - LEFT) * count / span

    def y_of(seconds: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (math.log10(seconds) - low) / (high - low)

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    for power in range(low, math.floor(high) + 1):
        y = y_of(10**power)
        parts.append(f'<path d="M{LEFT} {y:.0f}H{RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y + 4, f"{10**power:g}", "end"))
    for count in range(0, span + 1, step):
        parts.append(f'<path d="M{x_of(count):.0f} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        parts.append(text(x_of(count), BOTTOM + 18, str(count)))
    parts.append(text((LEFT + RIGHT) / 2, HEIGHT - 12, "tasks solved"))
    parts.append(
        text(-(TOP + BOTTOM) / 2, 18, "seconds per task", extra=' transform="rotate(-90)"')
    )

    for row, (tool, times) in enumerate(seconds_by_tool.items()):
        style = f'fill="none" stroke="{COLOURS[row % len(COLOURS)]}" stroke-width="2.5"'
        ranked = enumerate(sorted(times), start=1)
        points = " ".join(f"{x_of(count):.1f},{y_of(seconds):.1f}" for count, seconds in ranked)
        y = TOP + 20 * (row + 1)
        parts.append(f'<polyline points="{points}" {style}/>')
        parts.append(f'<path d="M{LEFT + 14} {y - 4}h26" {style}/>')
        parts.append(text(LEFT + 48, y, f"{tool} ({len(times)})", "start"))
    start = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'width="{WIDTH}" height="{HEIGHT}" font-family="sans-serif" font-size="13">'
    )
    return "\n".join([start, *parts, "</svg>", ""])
