"""Who writes each section of the briefing, what they wrote, and who still owes."""

from collections.abc import Sequence
from datetime import datetime

from sqlmodel import col

from bot.errors import Refusal
from bot.runtime.access import Who
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Incident
from bot.store.tables.daily import Narrative, NarrativeRequest, Writer
from bot.store.tables.foundation import Card
from bot.ui.text import lines, quoted
from bot.workflows import groups
from core.briefing import LONGEST_NARRATIVE, SECTIONS
from core.names import listed
from core.reading.typed import at

# The seats that MACS 410-1 expects a section from, where a group has them.
_SEATS = {"situation": ("North Ops", "South Ops"), "national": ("NMAC",)}
_LONGEST_STANDING = max(part.stands for part in SECTIONS.values())
WRITER = Who(
    "someone with a seat, or who is named for the briefing",
    lambda ctx: bool(ctx.access.seats or ctx.store.latest(Writer, user_id=ctx.actor.user)),
    "macs",
)


def writers(ctx: Context) -> dict[str, dict[str, list[str]]]:
    """By section: each seat or named person that it is wanted from, with the people to ask."""
    found = {
        section: {seat: people for seat in _SEATS.get(section, ()) if (people := ctx.roster.holders(seat))}
        for section in SECTIONS
    }
    for each in ctx.store.all(Writer):
        found[each.section][at(each.user_id)] = [each.user_id]
    return {section: wanted for section, wanted in found.items() if wanted}


def name_writers(turn: Turn, section: str, people: Sequence[str]) -> None:
    if turn.services.identity.user in people:
        raise Refusal("I write what I know already. Mention the person who adds to it.")
    turn.store.remove(Writer, section=section)
    for user in people:
        turn.store.add(Writer(section=section, user_id=user))
        groups.learn_name(turn, user)
    turn.journal.record("briefing.assigned", section=section, people=people)
    wanted = listed(writers(turn).get(section, ())) or "nobody in particular"
    turn.messages.tell(f"{SECTIONS[section].title} is now wanted from {wanted}.")


def standing(ctx: Context) -> list[Narrative]:
    """Each author's latest narrative on each subject, unless it has expired. A seat counts as one author."""
    rows = ctx.store.all(Narrative, col(Narrative.at) > ctx.now - _LONGEST_STANDING)
    latest = {
        (row.section, row.incident_id, row.seat or row.user_id): row for row in sorted(rows, key=lambda row: row.stamp)
    }
    return [row for row in latest.values() if row.text and ctx.now - row.at < SECTIONS[row.section].stands]


def owing(ctx: Context) -> dict[str, dict[str, list[str]]]:
    """Like `writers`, without those who have written. One named person answers for all who are named for a section."""
    request = open_request(ctx)
    by = max(ctx.now, request.deadline) if request and request.deadline else ctx.now
    fresh = [row for row in standing(ctx) if by - row.at < SECTIONS[row.section].renewed]
    found = {}
    for section, wanted in writers(ctx).items():
        given = [row for row in fresh if row.section == section]
        is_written = any(at(row.user_id) in wanted or row.seat in ctx.roster.coordinating for row in given)
        found[section] = {
            name: people
            for name, people in wanted.items()
            if not (any(row.seat == name for row in given) if name in _SEATS.get(section, ()) else is_written)
        }
    return {section: wanted for section, wanted in found.items() if wanted}


def sections_of(ctx: Context, among: dict[str, dict[str, list[str]]], user: str = "") -> list[str]:
    """The sections in `among` that are wanted from `user`, who is the actor by default."""
    if not user and ctx.actor.entered_for:
        return [section for section, wanted in among.items() if ctx.actor.entered_for in wanted]
    user = user or ctx.actor.user
    return [section for section, wanted in among.items() if any(user in people for people in wanted.values())]


def seat_of(ctx: Context) -> str:
    """The seat that the actor writes for, if they have one."""
    expected = [seat for seats in _SEATS.values() for seat in seats]
    return min(ctx.access.seats, key=lambda seat: (seat not in expected, seat not in ctx.roster.agencies), default="")


def own(ctx: Context) -> list[Narrative]:
    return [row for row in standing(ctx) if (row.seat or row.user_id) == (seat_of(ctx) or ctx.actor.user)]


def writable(ctx: Context) -> list[str]:
    return list(SECTIONS) if ctx.access.seats else sections_of(ctx, writers(ctx))


def author(row: Narrative) -> str:
    if not row.seat:
        return at(row.user_id)
    return f"{row.seat} ({'entered by ' * row.entered}{at(row.user_id)})"


def write(turn: Turn, section: str, text: str, incident: Incident | None = None, source: str = "") -> None:
    """Replaces the author's earlier narrative on that subject. An empty one takes it away."""
    subject = f"{SECTIONS[section].title}{f', {incident.name}' if incident else ''}"
    if section not in writable(turn):
        yours = listed(SECTIONS[each].title for each in writable(turn))
        raise Refusal(f"You are named for {yours}, and not for {subject}. Nothing was recorded.")
    if len(text) > LONGEST_NARRATIVE:
        why = f"{subject} takes {LONGEST_NARRATIVE:,} characters, and that has {len(text):,}. Nothing was recorded."
        raise Refusal(why, field=section)
    seat, user, incident_id = seat_of(turn), turn.actor.user, incident.id if incident else None
    earlier = [row for row in own(turn) if (row.section, row.incident_id) == (section, incident_id)]
    entered = bool(seat) and seat not in turn.roster.seats_of(user)
    row = Narrative(
        section=section,
        incident_id=incident_id,
        text=text,
        seat=seat,
        user_id=user,
        entered=entered,
        source=source,
        stamp=turn.stamp,
        at=turn.now,
    )
    turn.store.add(row)
    turn.journal.record("briefing.written", section=section, incident=incident_id, text=text, source=source)
    if not text:
        turn.messages.tell(f"Taken out of {subject}.")
    elif earlier and earlier[0].stamp > row.stamp:
        turn.messages.tell(f"Recorded for {subject}, but your later reply stands.")
    else:
        instead = f", in place of that of {turn.time.format(earlier[0].at)}" if earlier else ""
        turn.messages.tell(lines([f"Recorded for {subject}{instead}:", quoted(text)]))


def take_back(turn: Turn, card: Card, source: str) -> None:
    turn.store.remove(Narrative, source=source)


def open_request(ctx: Context) -> NarrativeRequest | None:
    request = ctx.store.latest(NarrativeRequest)
    return request if request and request.closed is None else None


def ask(turn: Turn, deadline: datetime | None) -> NarrativeRequest:
    close_request(turn)
    request = turn.store.add(NarrativeRequest(opened=turn.now, deadline=deadline))
    turn.journal.record("briefing.asked", deadline=deadline)
    turn.cards.post("intake", request.id)
    return request


def close_request(turn: Turn) -> None:
    if request := open_request(turn):
        request.closed = turn.now
        turn.cards.retire("intake", request.id)
