"""A call: its roll, its progress through the agenda, and what was said."""

from datetime import datetime, timedelta
from enum import StrEnum

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.plans.plan import Agenda, Item
from bot.runtime import questions
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import ActionItem, Call, Presence, Remark, RemarkKind
from bot.store.tables.foundation import Card
from bot.ui.blocks import runs
from bot.workflows import collections, groups
from core.names import fold, listed, nearest
from core.reading.typed import at

# A call that nobody ended does not block the next one.
FORGOTTEN_AFTER = timedelta(hours=4)


class AgendaStep(StrEnum):
    """A way to move the call along. Its value goes in the card's buttons."""

    NEXT = "next"
    BACK = "back"
    SKIP = "skip"
    END = "end"


def open_call(ctx: Context) -> Call | None:
    call = ctx.store.latest(Call)
    return call if call and call.closed is None else None


def require_call(ctx: Context) -> Call:
    if call := open_call(ctx):
        return call
    raise Refusal("No call is open.", buttons=[runs("Start a roll call", "rollcall")])


def require_open(ctx: Context, call: Call) -> Call:
    if call.closed:
        raise Refusal(
            f"That call ended at {ctx.time.format(call.closed)}, and its minutes are issued. Nothing was changed."
        )
    return call


def agenda_of(ctx: Context, call: Call) -> Agenda:
    return next((agenda for agenda in ctx.plan.agendas if agenda.key == call.agenda), ctx.plan.agendas[0])


def item_of(ctx: Context, call: Call) -> Item:
    items = agenda_of(ctx, call).items
    return items[min(call.item, len(items) - 1)]


def start(turn: Turn, agenda_key: str = "") -> Call:
    agenda = _agenda_named(turn, agenda_key)
    if earlier := open_call(turn):
        if turn.now - earlier.opened < FORGOTTEN_AFTER:
            why = (
                f"{at(earlier.facilitator)} opened a call at {turn.time.format(earlier.opened)}, and it is still going."
            )
            raise Refusal(why, buttons=[runs("End that call", "rollcall end")])
        end(turn, earlier)
    facilitator = (
        turn.actor.user if turn.access.coordinates else next(iter(turn.roster.holders(*turn.roster.coordinating)), "")
    )
    call = turn.store.add(Call(agenda=agenda.key, facilitator=facilitator, opened=turn.now))
    turn.journal.record("call.opened", call=call.id, agenda=agenda.key)
    turn.cards.post("call", call.id)
    turn.publish(events.CallOpened(call.id))
    return call


def _agenda_named(ctx: Context, typed: str) -> Agenda:
    agendas = ctx.plan.agendas
    if not agendas:
        raise Refusal(f"The plan {ctx.plan.name} has no agenda, so it has no roll call.")
    wanted = {"meeting": "423", "macs423": "423"}.get(fold(typed), fold(typed))
    if agenda := next((each for each in agendas if wanted in ("", fold(each.key))), None):
        return agenda
    guess = nearest(typed, [*AgendaStep, *(each.key for each in agendas)])
    hint = f"Did you mean `/rollcall {guess}`?" if guess else f"The agendas are {listed(each.key for each in agendas)}."
    raise Refusal(f"I do not know `/rollcall {typed}`. {hint}")


# The roll


def roll(ctx: Context, call: Call) -> dict[str, list[Presence]]:
    """By seat, each person's latest answer. The first to answer for a seat is its spokesperson."""
    latest: dict[str, dict[str, Presence]] = {}
    for row in sorted(ctx.store.all(Presence, call_id=call.id), key=lambda row: row.stamp):
        people = latest.setdefault(row.seat, {})
        if row.listeners or row.user_id not in people:
            people[row.user_id] = row
    return {seat: list(latest[seat].values()) for seat in ctx.roster.in_order(latest)}


def on_the_roll(ctx: Context) -> list[str]:
    """The seats that are called. A standby seat is called once it is activated or held."""
    seats = (seat for seat in ctx.roster.seats if seat.name in ctx.roster.agencies)
    return [seat.name for seat in seats if seat.votes or not seat.standby or ctx.roster.holders(seat.name)]


def mark_present(turn: Turn, call: Call, listeners: str = "", source: str = "") -> list[str]:
    require_open(turn, call)
    seats = [seat for seat in turn.access.seats if seat in turn.roster.agencies] or list(turn.access.seats)
    for seat in seats:
        turn.db.add(Presence(call_id=call.id, listeners=listeners, **collections.statement(turn, seat, source)))
    turn.journal.record("call.present", call=call.id, seats=seats, listeners=listeners)
    groups.learn_name(turn, turn.actor.user)
    return seats


def remark(turn: Turn, call: Call, kind: RemarkKind, text: str, source: str = "") -> None:
    require_open(turn, call)
    seat = next((seat for seat in turn.access.seats if seat in turn.roster.agencies), turn.access.seats[0])
    before = turn.store.latest(Remark, call_id=call.id, source=source) if source else None
    said = collections.statement(turn, seat, source)
    turn.db.add(Remark(call_id=call.id, kind=kind, item=before.item if before else call.item, text=text, **said))
    turn.journal.record(f"call.{kind}", call=call.id, text=text, source=source)


def take_back(turn: Turn, card: Card, source: str) -> None:
    call = require_open(turn, turn.store.get(Call, card.subject_id))
    for model in (Presence, ActionItem):
        turn.store.remove(model, call_id=call.id, source=source)
    # Old remarks are removed last, so that an edit's new ones can copy their agenda item.
    old = [row.id for row in turn.store.all(Remark, call_id=call.id, source=source)]

    def remove_old() -> None:
        turn.store.remove(Remark, col(Remark.id).in_(old))

    turn.before_finish(remove_old)
    if call.next_call_source == source:
        call.next_call = None


# The agenda


def rotation(ctx: Context, item: Item) -> list[str]:
    groups_of = {"all": on_the_roll(ctx), "members": ctx.roster.voting}
    return [seat for name in item.rotation for seat in groups_of.get(name, [name]) if ctx.roster.find(seat)]


def _speakers(ctx: Context, call: Call, item: Item) -> list[int]:
    """Indexes in the rotation that get a turn: those present, or all of them if none has answered the roll."""
    seats, present = rotation(ctx, item), roll(ctx, call)
    return [n for n, seat in enumerate(seats) if seat in present] or list(range(len(seats))) or [0]


def whose_turn(ctx: Context, call: Call) -> tuple[str, list[str]]:
    """The seat that has the floor, and those to come."""
    item = item_of(ctx, call)
    seats = rotation(ctx, item)
    if not seats:
        return "", []
    return seats[min(call.speaker, len(seats) - 1)], [seats[n] for n in _speakers(ctx, call, item) if n > call.speaker]


def is_last_step(ctx: Context, call: Call) -> bool:
    return call.item >= len(agenda_of(ctx, call).items) - 1 and not whose_turn(ctx, call)[1]


def advance(turn: Turn, call: Call) -> None:
    """Goes to the next speaker or the next item, or ends the call."""
    later = [n for n in _speakers(turn, call, item_of(turn, call)) if n > call.speaker]
    if later:
        _go(turn, call, call.item, later[0])
    elif is_last_step(turn, call):
        end(turn, call)
    else:
        go_to(turn, call, call.item + 1, skipping=False)


def back(turn: Turn, call: Call) -> None:
    earlier = [n for n in _speakers(turn, call, item_of(turn, call)) if n < call.speaker]
    if earlier:
        _go(turn, call, call.item, earlier[-1])
    elif call.item == 0:
        raise Refusal("This is the first item.")
    else:
        _go(turn, call, call.item - 1, _speakers(turn, call, agenda_of(turn, call).items[call.item - 1])[-1])


def go_to(turn: Turn, call: Call, item: int, *, skipping: bool = True) -> None:
    """Items that are passed over show as skipped in the minutes, unless the call comes back to them."""
    items = agenda_of(turn, call).items
    if not 0 <= item < len(items):
        raise Refusal("This is the last item.", buttons=[runs("End the call", "rollcall end")])
    is_begun = call.item == 0 or call.speaker > _speakers(turn, call, item_of(turn, call))[0]
    if skipping:
        call.skipped = tuple(sorted({*call.skipped, *range(call.item + is_begun, item)}))
    _go(turn, call, item, _speakers(turn, call, items[item])[0])


def _go(turn: Turn, call: Call, item: int, speaker: int) -> None:
    require_open(turn, call)
    call.item, call.speaker, call.moved_by = item, speaker, turn.actor.user
    call.skipped = tuple(each for each in call.skipped if each != item)
    turn.journal.record("call.moved", call=call.id, item=item_of(turn, call).title, speaker=whose_turn(turn, call)[0])


def set_next_call(turn: Turn, call: Call, when: datetime, source: str = "") -> None:
    require_open(turn, call)
    if when <= turn.now:
        raise Refusal(f"{turn.time.format(when)} has passed. Give a time to come, such as `tomorrow 0900`.")
    call.next_call, call.next_call_source = when, source
    turn.journal.record("call.next_set", call=call.id, at=when)
    turn.messages.tell(f"The next call is on {turn.time.format(when)}.")


def end(turn: Turn, call: Call) -> None:
    require_open(turn, call).closed = turn.now
    turn.journal.record("call.ended", call=call.id, next_call=call.next_call)
    turn.cards.retire("call", call.id)
    questions.close_under(turn, "call", call.id)
    turn.publish(events.CallEnded(call.id))
