"""Setting up a group, and seating its people."""

from bot import events
from bot.errors import Refusal
from bot.plans.plan import COORDINATOR, Seat
from bot.runtime import outgoing
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Group, RosterChange, Seating, SeatRequest, SeatRequestState
from bot.ui.blocks import runs
from core.names import fold, listed, nearest
from core.reading.typed import at

LONGEST_NAME = 60


def set_up(turn: Turn, typed: str) -> None:
    if turn.in_group:
        raise Refusal(f"This channel is already a group, with the plan {turn.group.plan}. `/macs roster` shows it.")
    if not turn.channel or turn.channel.startswith("D"):
        raise Refusal("A group is a channel. Invite me to one, and set it up there.")
    plans = turn.services.plans
    plan = next((plan for name, plan in plans.items() if fold(name) == fold(typed)), None)
    if plan is None:
        guess = nearest(typed, plans)
        why = f"There is no plan called “{typed}”. " if typed else ""
        buttons = [
            runs(plan.title, f"macs setup {name}", "primary" if name == guess else None) for name, plan in plans.items()
        ]
        raise Refusal(f"{why}The plans are {listed(plans)}.", buttons=buttons)
    group = Group(channel=turn.channel, plan=plan.name, timezone=plan.timezone)
    turn.db.add(group)
    turn.db.flush()
    turn.enter(group)
    turn.journal.record("group.set_up", plan=plan.name)
    seat(turn, COORDINATOR.name, turn.actor.user)
    turn.cards.post("roster", group.id)
    turn.publish(events.GroupSetUp())


def seat(turn: Turn, name: str, user: str) -> None:
    if user == turn.services.identity.user:
        raise Refusal("I cannot hold a seat. Mention the person who does.")
    if name not in turn.roster.seats_of(user):
        turn.store.add(Seating(seat=name, user_id=user))
        turn.roster_changed()
        turn.journal.record("seat.given", seat=name, user=user)
        turn.publish(events.SeatGiven(seat=name, user=user))
    for request in turn.store.all(SeatRequest, user_id=user, seat=name, state=SeatRequestState.OPEN):
        _close(turn, request, SeatRequestState.GRANTED)
    learn_name(turn, user)


def learn_name(turn: Turn, user: str) -> None:
    """Asks Slack what a person is called, for the printed forms."""
    turn.outbox.enqueue(outgoing.PERSON, f"person:{user}", outgoing.PersonBody(user=user))


def unseat(turn: Turn, user: str, name: str = "") -> list[str]:
    """Removes a person from one seat or from all, and returns those seats. Their answers still count."""
    held = [seat for seat in turn.roster.seats_of(user) if name in ("", seat)]
    if not held:
        raise Refusal(f"{at(user)} does not sit for {name}." if name else f"{at(user)} has no seat here.")
    for each in held:
        turn.store.remove(Seating, user_id=user, seat=each)
    turn.roster_changed()
    if not turn.roster.holders(*turn.roster.coordinating):
        raise Refusal("That would leave nobody to run the group. Seat another Coordinator first.")
    turn.journal.record("seat.taken", seats=held, user=user)
    return held


def hand_over(turn: Turn, name: str, relief: str) -> None:
    """Gives the actor's seat to their relief."""
    if relief == turn.actor.user:
        raise Refusal(f"You already sit for {name}. Mention your relief.")
    seat(turn, name, relief)
    unseat(turn, turn.actor.user, name)
    turn.messages.say(f"{at(relief)} has relieved {at(turn.actor.user)} as {name}.")


def request_seat(turn: Turn, name: str) -> None:
    if name in turn.access.seats:
        raise Refusal(f"You already sit for {name}.")
    for earlier in turn.store.all(SeatRequest, user_id=turn.actor.user, state=SeatRequestState.OPEN):
        if earlier.seat == name:
            raise Refusal(f"You have already asked to sit for {name}. A coordinator has yet to answer.")
        _close(turn, earlier, SeatRequestState.REPLACED)
    request = turn.store.add(SeatRequest(seat=name, user_id=turn.actor.user))
    turn.journal.record("seat.requested", seat=name)
    turn.cards.post("seat_request", request.id)


def decide_request(turn: Turn, request: SeatRequest, *, grant: bool) -> None:
    if request.state != SeatRequestState.OPEN:
        raise Refusal(f"That request was already {request.state}.")
    if grant:
        seat(turn, turn.roster.named(request.seat).name, request.user_id)
        then = "Nothing that you sent before counted, so please send it again."
        turn.messages.dm(request.user_id, f"You now sit for {request.seat} in #[{turn.channel}]. {then}")
    else:
        _close(turn, request, SeatRequestState.DECLINED)
        turn.journal.record("seat.declined", seat=request.seat, user=request.user_id)
        turn.messages.dm(request.user_id, f"{at(turn.actor.user)} declined your request to sit for {request.seat}.")


def _close(turn: Turn, request: SeatRequest, state: SeatRequestState) -> None:
    request.state, request.decided_by = state, turn.actor.user
    turn.cards.retire("seat_request", request.id)


def add_agency(turn: Turn, typed: str) -> str:
    """Adds a voting agency, or gives a standby seat its vote. Open votes keep the seats that they opened with."""
    _require_open_roster(turn)
    name = " ".join(typed.split())
    planned = (seat for seat in turn.plan.seats if fold(name) in map(fold, (seat.name, *seat.aliases)))
    known = turn.roster.find(name) or next(planned, None)
    if known and known.name in turn.roster.voting:
        raise Refusal(f"{known.name} already votes here.")
    if known and known.coordinates:
        raise Refusal(f"{known.name} runs the group and has no vote.")
    if not fold(name) or len(name) > LONGEST_NAME or any(sign in name for sign in ":@"):
        raise Refusal(f"Give the agency's name in at most {LONGEST_NAME} characters, with no colon or @.")
    return _change(turn, known or Seat(name=name), votes=True, dropped=False)


def drop_agency(turn: Turn, typed: str) -> str:
    """Removes an agency, and returns its name. A standby seat stays on the roster, without its vote."""
    _require_open_roster(turn)
    known = turn.roster.named(typed)
    if known.coordinates or turn.roster.voting == [known.name]:
        raise Refusal(f"The group cannot do without {known.name}.")
    if not known.standby:
        turn.store.remove(Seating, seat=known.name)
        turn.publish(events.AgencyDropped(seat=known.name))
    return _change(turn, known, votes=False, dropped=not known.standby)


def _require_open_roster(turn: Turn) -> None:
    if not turn.plan.open_roster:
        raise Refusal(f"The plan {turn.plan.name} fixes its seats. Agencies are added and dropped under the plan mac.")


def _change(turn: Turn, seat: Seat, *, votes: bool, dropped: bool) -> str:
    turn.store.remove(RosterChange, seat=seat.name)
    turn.store.add(RosterChange(seat=seat.name, votes=votes, dropped=dropped))
    turn.roster_changed()
    turn.journal.record("roster.changed", seat=seat.name, votes=votes, dropped=dropped)
    return seat.name
