"""When command may pass from one incident commander to the next, and which teams are still to be released."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, time, tzinfo
from enum import Enum, auto

from core.command import ChecklistItem, period_around


class Requirement(Enum):
    """What a transfer of command needs before it can happen."""

    PREPARATIONS = auto()  # every preparation is done or waived
    BRIEFING = auto()  # the agency administrator has briefed the incoming commander
    DELEGATION = auto()  # the delegation of authority has its objectives and limits
    ACCEPTANCE = auto()  # both sides have accepted that delegation
    TIME = auto()  # a time is proposed
    AGREEMENT = auto()  # both sides have agreed to that time


def unmet_requirements(
    *,
    to_prepare: Sequence[ChecklistItem],
    is_briefed: bool,
    has_delegation: bool,
    to_accept: Sequence[str],
    has_time: bool,
    to_agree: Sequence[str],
) -> list[Requirement]:
    """Command is ready to transfer when this is empty. Nobody owes consent to what has not been proposed."""
    is_unmet = {
        Requirement.PREPARATIONS: bool(to_prepare),
        Requirement.BRIEFING: not is_briefed,
        Requirement.DELEGATION: not has_delegation,
        Requirement.ACCEPTANCE: has_delegation and bool(to_accept),
        Requirement.TIME: not has_time,
        Requirement.AGREEMENT: has_time and bool(to_agree),
    }
    return [requirement for requirement in Requirement if is_unmet[requirement]]


def yet_to_consent(parties: Iterable[str], consents: Mapping[str, str], proposal: str) -> list[str]:
    """`consents` holds what each person last consented to. Consent to earlier terms or another time does not count."""
    return [party for party in parties if consents.get(party) != proposal]


def starts_a_period(moment: datetime, starts: Sequence[time], zone: tzinfo) -> bool:
    """Command transfers only at the start of an operational period."""
    return period_around(moment.astimezone(zone), starts)[0] == moment


def unreleased_teams(served: Iterable[tuple[str, str]], released: Iterable[str]) -> dict[str, str]:
    """The team of each commander who is still to be released, latest first.

    `served` holds each term's commander and team, in order. A release covers its commander's earliest term.
    """
    terms = list(served)
    for commander in released:
        if earliest := next((term for term in terms if term[0] == commander), None):
            terms.remove(earliest)
    return dict(reversed(terms))
