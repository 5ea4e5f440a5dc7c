"""The order sheet, sending the request, and Cal OES's answer."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Vote
from bot.store.tables.preposition import Preposition, PrepositionState
from bot.ui.blocks import Button
from bot.workflows import links, votes
from bot.workflows.preposition import ordering, paperwork, period
from bot.workflows.preposition.people import CARD, OA_COORDINATOR, area_of, inform, plan_of, title
from bot.workflows.preposition.sheet import edit, enter, place_in, sheet_of, start
from core.consensus import Outcome, approval_by
from core.names import listed
from core.preposition import numbers
from core.preposition.approval import Denial
from core.preposition.order_sheet import SUPPORT, Item, SupportAnswer, rows_above
from core.reading.order_sheet import read_control_number
from core.reading.preposition import SheetReading
from core.reading.typed import at


@dataclass(frozen=True)
class OrderSheet:
    """A filled-in order sheet. With no `need` the resources are wanted as soon as they are approved."""

    area: str
    reason: str
    items: tuple[Item, ...]
    location: str
    why_more: str
    need: datetime | None
    hours: int
    support: tuple[str, ...]
    contact: str


def placed(prepo: Preposition) -> list[Item]:
    """The order sheet's items, each with its own place or else the request's."""
    return [replace(item, location=item.location or prepo.location) for item in prepo.items]


def fill_in(turn: Turn, prepo: Preposition, order: OrderSheet) -> None:
    """Saves the order sheet. The OA Coordinator's goes on to Cal OES, and anyone else's to the OA Coordinator."""
    edit(turn, prepo)
    if order.area != prepo.area:
        before = sheet_of(turn, prepo).event
        place_in(turn, prepo, order.area)
        if sheet_of(turn, prepo).event != before:
            why = "That area's mode, PL or drawdown changes the event level. Choose it on the score sheet first."
            raise Refusal(why, field="area")
    prepo.reason, prepo.items, prepo.location = order.reason, order.items, order.location
    prepo.why_more, prepo.need, prepo.hours, prepo.contact = order.why_more, order.need, order.hours, order.contact
    prepo.support = {
        kind: SupportAnswer.APPROVED if kind in order.support else SupportAnswer.NOT_APPLICABLE for kind in SUPPORT
    }
    _check(turn, prepo)
    turn.journal.record("preposition.filled_in", preposition=prepo.number, **vars(order))
    if turn.access.may(OA_COORDINATOR):
        send(turn, prepo)
        return
    text = f"{at(turn.actor.user)} asks the OA Coordinator to send this request: {prepo.reason}."
    text += f" {sheet_of(turn, prepo).result}. {', '.join(map(str, prepo.items))}."
    buttons = [Button("Send to Cal OES", "prepo.send", prepo.id, "primary"), Button("Review…", "prepo.order", prepo.id)]
    inform(turn, prepo, text, seats=[plan_of(turn).oa_coordinator], buttons=buttons)


def require_scored(ctx: Context, prepo: Preposition) -> None:
    sheet = sheet_of(ctx, prepo)
    if sheet.doubts:
        raise Refusal(f"There is no score until this is settled: “{sheet.doubts[0].value}”. {sheet.doubts[0].doubt}")
    if sheet.event is None:
        raise Refusal("Nothing is scored yet. Fill in the score sheet first.")


def above(ctx: Context, prepo: Preposition) -> list[str]:
    """The rows of the order sheet that ask for more than is recommended."""
    sheet = sheet_of(ctx, prepo)
    return rows_above(prepo.items, sheet.hazard, sheet.event) if sheet.event else []


def _check(ctx: Context, prepo: Preposition) -> None:
    require_scored(ctx, prepo)
    if not prepo.items:
        raise Refusal("The order sheet asks for nothing. Give a number for at least one kind.", field="engine_team")
    if (rows := above(ctx, prepo)) and not prepo.why_more:
        raise Refusal(f"That is more than the level recommends for {listed(rows)}. Say why.", field="why_more")
    if prepo.need and prepo.need + timedelta(hours=prepo.hours) <= ctx.now:
        raise Refusal(f"A period from {ctx.time.format(prepo.need)} is already over. Give a new time.", field="need")


def send(turn: Turn, prepo: Preposition) -> None:
    turn.access.require(OA_COORDINATOR)
    edit(turn, prepo)
    _check(turn, prepo)
    _check_not_denied(turn, prepo)
    sheet = sheet_of(turn, prepo)
    prepo.state, prepo.requester = PrepositionState.SENT, turn.actor.user
    prepo.control_number = numbers.next_control_number(_numbers_in_use(turn, prepo), turn.time.local().year)
    turn.journal.record("preposition.sent", preposition=prepo.number, result=sheet.result, above=above(turn, prepo))
    what, terms = _vote_title(turn, prepo, prepo.hours), approval_by(period.approvers(turn, prepo))
    subject = {"preposition": prepo.id, "requesters": prepo.authors}
    why = prepo.reason + (f". Changed since a denial: {prepo.what_changed}" if prepo.what_changed else "")
    prepo.vote_id = votes.propose(turn, "preposition", what, terms, subject, why).id
    asked = ", ".join(map(str, prepo.items))
    text = f"Sent to the Regional Coordinator and the Duty Chief: {prepo.reason}. {sheet.result}. Requested: {asked}."
    inform(turn, prepo, text + period.unable_to_approve(turn, prepo), seats=[plan_of(turn).regional_coordinator])
    paperwork.issue_request(turn, prepo)


def _vote_title(ctx: Context, prepo: Preposition, hours: int) -> str:
    return f"{title(ctx, prepo)}, {hours} hours. {sheet_of(ctx, prepo).result}"


def _check_not_denied(ctx: Context, prepo: Preposition) -> None:
    marks = sheet_of(ctx, prepo).marks
    for denied in ctx.store.all(Preposition, state=PrepositionState.DENIED, area=prepo.area):
        assert denied.closed
        if Denial(denied.closed, sheet_of(ctx, denied).marks).bars(marks, prepo.what_changed, ctx.now):
            raise Refusal(
                f"{title(ctx, denied)} was denied on these same facts, and that is final unless the situation "
                "changes. If it has, tap “The situation changed” on that card."
            )


def _numbers_in_use(ctx: Context, prepo: Preposition) -> list[str]:
    return [each.control_number for each in ctx.store.all(Preposition) if each.control_number and each.id != prepo.id]


def set_terms(turn: Turn, prepo: Preposition, typed: str, hours: int, support: dict[str, str]) -> None:
    """Saves what only Cal OES fills in. After approval it corrects the record, and the form is issued again."""
    if prepo.state not in (PrepositionState.SENT, PrepositionState.APPROVED) or prepo.vote_id is None:
        raise Refusal(f"That request is {prepo.state}, so it has no terms to set.")
    if turn.actor.user in prepo.authors:
        raise Refusal("Nobody sets the terms of their own request.")
    if (control := read_control_number(typed)) is None:
        raise Refusal("A control number looks like CA-OES-190094.", field="control")
    if control in _numbers_in_use(turn, prepo):
        raise Refusal(f"{control} belongs to another request.", field="control")
    vote = turn.store.get(Vote, prepo.vote_id)
    if hours != prepo.hours:
        if prepo.state == PrepositionState.APPROVED or any(
            each.by != turn.actor.user for each in votes.concurring(turn, vote)
        ):
            raise Refusal(f"Others have approved {prepo.hours} hours, so the period stands.", field="hours")
        votes.amend(turn, vote, _vote_title(turn, prepo, hours), vote.terms, vote.subject)
    prepo.control_number, prepo.hours = control, hours
    prepo.support = {kind: SupportAnswer(answer) for kind, answer in support.items()}
    turn.journal.record(
        "preposition.terms", preposition=prepo.number, control_number=control, hours=hours, support=support
    )
    if prepo.state == PrepositionState.APPROVED:
        ordering.renumber(turn, prepo)
        _tell_the_area(turn, prepo, f"{at(turn.actor.user)} corrected the approval.")


def approved(turn: Turn, vote: Vote) -> None:
    prepo = turn.store.get(Preposition, vote.subject["preposition"])
    prepo.state = PrepositionState.APPROVED
    period.add(turn, prepo, max(prepo.need or turn.now, turn.now), prepo.hours)
    turn.journal.record("preposition.approved", preposition=prepo.number, control_number=prepo.control_number)
    ordering.open_order(turn, prepo, placed(prepo))
    _tell_the_area(turn, prepo, "Approved.")
    _offer_mica(turn, prepo)


def _offer_mica(turn: Turn, prepo: Preposition) -> None:
    area = area_of(turn, prepo.area)
    approved = events.PrepositionApproved(prepo.reason, prepo.control_number, area.name if area else "")
    for group_id in filter(None, (links.above(turn), *links.below(turn))):
        plan = turn.services.plans.get(links.context_of(turn, group_id).group.plan)
        if plan and "mica" in plan.activities:
            turn.across(group_id).publish(approved)


def _tell_the_area(turn: Turn, prepo: Preposition, news: str) -> None:
    plan, order = plan_of(turn), numbers.order_number(prepo.control_number, prepo.area)
    text = (
        f"{news} Control number {prepo.control_number}, order {order}, "
        f"from {turn.time.format(prepo.periods[0].start)} to {turn.time.format(prepo.periods[-1].end)}. "
        "Its MACS 420 order is with OA dispatch to fill."
    )
    inform(turn, prepo, text, users=prepo.authors, seats=[plan.oa_dispatch, plan.regional_coordinator])
    paperwork.issue_approval(turn, prepo)


def not_approved(turn: Turn, vote: Vote) -> None:
    """A denial is final. A request that was withdrawn or not answered in time is a draft again."""
    prepo = turn.store.get(Preposition, vote.subject["preposition"])
    prepo.control_number = ""
    if vote.state == Outcome.DECLINED:
        prepo.state, prepo.closed = PrepositionState.DENIED, turn.now
        text = f"{period.denial(turn, vote)} That is final unless the situation changes."
        turn.cards.retire(CARD, prepo.id)
        paperwork.issue_approval(turn, prepo)
    else:
        prepo.state = PrepositionState.DRAFT
        text = f"The request is {vote.state}. It is a draft again, and can be changed and sent again."
    turn.journal.record(f"preposition.{prepo.state}", preposition=prepo.number)
    inform(turn, prepo, text, users=prepo.authors, seats=[plan_of(turn).regional_coordinator])


def start_again(turn: Turn, denied: Preposition, what_changed: str) -> None:
    """Starts a new draft from a denied request, which itself stays as it was decided."""
    if denied.state != PrepositionState.DENIED:
        raise Refusal(f"That request is {denied.state}, not denied.")
    sheet = sheet_of(turn, denied)
    prepo = start(turn, sheet.hazard, denied.area)
    typed = {key: mark for key, mark in sheet.marks.items() if not sheet.entries[key].known_from}
    enter(turn, prepo, SheetReading(typed))
    kept = {"reason", "items", "location", "why_more", "hours", "contact"}
    prepo.sqlmodel_update({name: getattr(denied, name) for name in kept})
    prepo.support = {
        kind: answer if answer == SupportAnswer.NOT_APPLICABLE else SupportAnswer.APPROVED
        for kind, answer in denied.support.items()
    }
    prepo.what_changed = what_changed
    turn.journal.record(
        "preposition.requested_again", preposition=prepo.number, denied=denied.number, what_changed=what_changed
    )
