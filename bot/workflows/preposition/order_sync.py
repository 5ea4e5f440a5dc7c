"""Keeps a preposition's resources in step with what dispatch records on its MACS 420 card."""

from bot import events
from bot.errors import Refusal
from bot.runtime.turn import Turn
from bot.store.tables.orders import Request
from bot.store.tables.preposition import Delay, Preposition, PrepositionState, Resource
from bot.workflows.preposition import ordering, release, resources
from bot.workflows.preposition.people import CARD, inform, plan_of, region_of
from core.orders import OPEN, OrderLine, State, lines_of

# Stored as a delay's cause, and used to find that delay again, so it never changes.
NEW_ETA = "its ETA on the order moved"


def follow_request(turn: Turn, event: events.RequestChanged) -> None:
    """Copies a change in a MACS 420 request to its resource, and tells whoever must know."""
    if turn.plan.preposition is None:
        return
    request = turn.store.get(Request, event.request)
    if (resource := turn.store.latest(Resource, request_id=request.id)) is None:
        if len(request.steps) == 1:
            turn.before_finish(lambda: _flag_unapproved(turn, request))
        return
    prepo, line = turn.store.get(Preposition, resource.preposition_id), lines_of(request.steps)[-1]
    was, resource.state = resource.state, request.state
    if line.fill and not line.cancel:
        _filled(turn, prepo, resource, line)
    elif resource.assignments:
        raise Refusal(f"{resource.number} has been on an incident, and those hours would be lost. Release it instead.")
    else:
        resources.void_permissions(turn, resource, "Its fill is canceled.")
        resource.name, resource.out, resource.home = "", None, None
        resource.released = line.cancel.at if line.cancel else None
        turn.store.remove(Delay, resource_id=resource.id)
    had_it, resource.with_region = resource.with_region, ordering.went_to_region(turn, resource)
    if request.state == State.UNABLE and not resource.with_region:
        ordering.relay(turn, prepo, [resource], line.passed[-1].source)
    elif request.state == State.UNABLE != was:
        text = f"{region_of(turn, prepo)} cannot fill {resources.label(resource)} either."
        inform(turn, prepo, text, users=[prepo.requester], seats=[plan_of(turn).duty_chief])
    elif resource.with_region and not had_it:
        ordering.tell_region(turn, prepo, [resource])
    elif had_it and not resource.with_region and was in OPEN:
        text = f"Correction: {resource.number} is back with the area, and needs nothing from the region."
        inform(turn, prepo, text, seats=ordering.region_seats(turn))
    if prepo.state == PrepositionState.CLOSED and not resource.released:
        release.reopen(turn, prepo)


def _filled(turn: Turn, prepo: Preposition, resource: Resource, line: OrderLine) -> None:
    assert line.fill
    resource.name = line.fill.resource
    # With no ETD, a resource that is named early is taken to go out when the period starts.
    starts = line.etd or max(line.fill.at, prepo.periods[0].start)
    resource.out = min([starts, *(each.start for each in resource.assignments)])
    slip = (line.eta - line.fill.eta).total_seconds() / 3600 if line.eta and line.fill.eta else 0
    noted = turn.store.latest(Delay, resource_id=resource.id, cause=NEW_ETA)
    if slip != (noted.hours if noted else 0):
        turn.store.remove(Delay, resource_id=resource.id, cause=NEW_ETA)
        if 0 < slip <= resources.LONGEST_DELAY:
            resources.check_in(turn, resource, slip, NEW_ETA)
    if line.release is None:
        resource.released = resource.home = None
        return
    leaves = line.release.etd or line.release.at
    home = line.release.eta or leaves
    if (leaves, home) != (resource.released, resource.home):
        release.leave(turn, resource, leaves, home)
        release.give_notice(turn, prepo, [resource])
        release.close_if_done(turn, prepo)


def _flag_unapproved(turn: Turn, request: Request) -> None:
    prepo = turn.store.latest(Preposition, order_id=request.order_id)
    if prepo and not turn.store.latest(Resource, request_id=request.id):
        text = f"{request.number} was added to the order and is not part of Cal OES's approval. `/prepo` asks for more."
        turn.messages.say(text, under=turn.store.card(CARD, prepo.id))
