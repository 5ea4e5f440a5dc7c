"""MACS Modes and Preparedness Levels: who decides a change, and when the bot advises one."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from core.consensus import Terms, Voice, consensus_of, voices_of
from core.names import counted, listed
from core.resources import KINDS

HIGHEST = {"mode": 4, "pl": 5}
NAMES = {"mode": "Mode", "pl": "PL"}
# Only these kinds are evidence of drawdown.
SCARCE = ("engine", "crew", "dozer", "helicopter", "air_tanker")
LOWEST_ADVISED = 3
QUIET_COLLECTIONS = 2


class LevelSource(StrEnum):
    VOTED = "voted"
    RECORDED = "recorded"  # declared elsewhere, and entered by a coordinator
    LINKED = "linked"  # copied from a linked group


class GroupSetting(StrEnum):
    """A yes-or-no decision about the group as a whole."""

    ACTIVATED = "activated"
    IN_PERSON = "in person"


class Decider(Enum):
    EVERY_SEAT = auto()
    INTERAGENCY_COORDINATORS = auto()
    # Every seat of this group, and then only as a recommendation to CalMAC.
    CALMAC = auto()


def is_calmacs_to_decide(scale: str, value: int) -> bool:
    """PL 4 and 5 are CalMAC's to decide. PL 1 to 3 are each GACC's own."""
    return scale == "pl" and value >= 4


def requires_activation(scale: str, value: int) -> bool:
    """PL 5 in any area activates CalMAC, and keeps it activated."""
    return scale == "pl" and value == 5


def decider(scale: str, present: int, proposed: int, *, statewide: bool) -> Decider:
    if scale == "mode":
        return Decider.EVERY_SEAT
    if is_calmacs_to_decide(scale, proposed):
        return Decider.EVERY_SEAT if statewide else Decider.CALMAC
    return Decider.EVERY_SEAT if present == 5 else Decider.INTERAGENCY_COORDINATORS


def terms_for(who: Decider, voting: Sequence[str], coordinators: Mapping[str, Sequence[str]]) -> Terms:
    """A group that has none of the Interagency Coordinators' agencies decides by every seat."""
    seated = (Voice(name, tuple(seat for seat in seats if seat in voting)) for name, seats in coordinators.items())
    voices = tuple(voice for voice in seated if voice.seats) if who == Decider.INTERAGENCY_COORDINATORS else ()
    return consensus_of(voices or voices_of(voting))


@dataclass(frozen=True)
class Evidence:
    """One area's situation. `critical` and `exhausted` are empty until most seats have reported."""

    high_potential: Mapping[str, float]
    red_flags: Sequence[str]
    with_needs: Sequence[str]
    unfilled: frozenset[str]
    critical: Sequence[str]
    exhausted: Sequence[str]
    resources_known: bool


@dataclass(frozen=True)
class SupportedLevel:
    """The level that the evidence supports. `grounds` stays the same while only the numbers in `reasons` change."""

    value: int
    reasons: tuple[str, ...]
    grounds: str


def resources_are_known(owing: int, voting: int) -> bool:
    """Resource figures count as evidence once more than half of the voting seats have reported."""
    return 2 * owing < voting


def supported_level(scale: str, evidence: Evidence) -> SupportedLevel | None:
    return _mode(evidence) if scale == "mode" else _preparedness(evidence)


def _supported(value: int, reasons: Sequence[str], *grounds: str) -> SupportedLevel:
    return SupportedLevel(value, tuple(filter(None, reasons)), "|".join(sorted(grounds)))


def _kinds(kinds: Sequence[str], state: str) -> str:
    return f"{listed(KINDS[kind].label for kind in kinds)}: {state}" if kinds else ""


def _some(names: Sequence[str], most: int = 6) -> str:
    return listed([*names[:most], f"{len(names) - most} more"] if names[most:] else names)


def _short(evidence: Evidence) -> list[str]:
    return [kind for kind in evidence.exhausted if kind in evidence.unfilled]


def _mode(evidence: Evidence) -> SupportedLevel | None:
    high, short = evidence.high_potential, _short(evidence)
    rated = _some([f"{name} ({total:g})" for name, total in high.items()])
    incidents = f"{counted(len(high), 'high-potential incident')}: {rated}" if high else ""
    if len(high) > 3 or short:
        return _supported(4, [incidents, _kinds(short, "Exhausted, with unfilled needs")], *high, *short)
    if high or evidence.red_flags:
        return _supported(3, [incidents, *evidence.red_flags], *high, *evidence.red_flags)
    return None


def _preparedness(evidence: Evidence) -> SupportedLevel | None:
    if short := _short(evidence):
        return _supported(5, [_kinds(short, "Exhausted, with unfilled needs")], *short)
    if evidence.critical or evidence.exhausted:
        reasons = [_kinds(evidence.critical, "Critical"), _kinds(evidence.exhausted, "Exhausted")]
        return _supported(4, reasons, *evidence.critical, *evidence.exhausted)
    if evidence.with_needs:
        return _supported(3, [f"Critical needs are reported for {_some(evidence.with_needs)}"], *evidence.with_needs)
    return None


def is_quiet(present: int, supported: SupportedLevel | None, evidence: Evidence) -> bool:
    """True if the evidence for the present level is known to be gone. For 4 and 5, resources must be known."""
    return (
        present >= LOWEST_ADVISED
        and (supported is None or supported.value < present)
        and (present < 4 or evidence.resources_known)
    )


def step_down(
    scale: str, present: int, supported: SupportedLevel | None, quiet_forms: Iterable[str]
) -> SupportedLevel | None:
    """Advises one level lower once two collections of the same form have not supported the present level.

    `quiet_forms` has the form, 405 or 429, of each such collection.
    """
    if max(Counter(quiet_forms).values(), default=0) < QUIET_COLLECTIONS:
        return None
    gone = f"Nothing has supported {NAMES[scale]} {present} for two collections"
    return SupportedLevel(
        present - 1, (gone, *(supported.reasons if supported else ())), f"lull|{supported.grounds if supported else ''}"
    )
