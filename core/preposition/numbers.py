"""Cal OES's control number, and the area's order number that mirrors it."""

from collections.abc import Iterable

PREFIX = "CA-OES-"


def next_control_number(used: Iterable[str], year: int) -> str:
    """Two digits of year and four of sequence, as in CA-OES-190094."""
    first = year % 100 * 10_000
    numbers = (int(number.removeprefix(PREFIX)) for number in used)
    return f"{PREFIX}{max((n for n in numbers if first <= n < first + 10_000), default=first) + 1:06}"


def order_number(control: str, area_id: str) -> str:
    return f"CA-{area_id}-{control.removeprefix(PREFIX)}"
