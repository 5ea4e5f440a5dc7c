"""The bot's advice on mode and PL. It never changes a level itself."""

from datetime import timedelta

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.runtime.turn import Turn
from bot.store.tables.call import Advice, AdviceState, Collection, Lull
from bot.workflows import collections, evidence, levels, matrix, resource_status
from core.levels import NAMES, Case, Evidence, case_for, is_lull, step_down

# Long enough to gather a burst of replies, which then cost one review.
REVIEW_AFTER = timedelta(seconds=3)


class AdviceReview(Event):
    name = "advice.review"


def review_soon(turn: Turn, event: Event) -> None:
    if "macs" in turn.plan.activities and not turn.timers.is_set(AdviceReview):
        turn.timers.set(AdviceReview(), turn.now + REVIEW_AFTER)


def start_over(turn: Turn, event: events.LevelChanged) -> None:
    turn.store.remove(Lull, area=event.area, scale=event.scale)
    for advice in turn.store.all(Advice, area=event.area, scale=event.scale, state=AdviceState.OPEN):
        _close(turn, advice, AdviceState.OVERTAKEN)


def review(turn: Turn, event: AdviceReview) -> None:
    answered = _answered_collections(turn)
    for area, found in evidence.by_area(turn).items():
        for scale in NAMES:
            _advise(turn, area, scale, _case(turn, area, scale, found, answered))


def _answered_collections(turn: Turn) -> list[Collection]:
    """A collection that nobody has answered shows nothing to be gone."""
    seats = len(turn.roster.voting)
    owing = {"405": resource_status.owing(turn), "429": matrix.owing(turn)}
    return [each for form in owing if (each := collections.current(turn, form)) and len(owing[form]) < seats]


def _case(turn: Turn, area: str, scale: str, found: Evidence, answered: list[Collection]) -> Case | None:
    present, case = levels.level(turn, area, scale), case_for(scale, found)
    if case and case.value >= present:
        turn.store.remove(Lull, area=area, scale=scale)
        return case if case.value > present else None
    if not is_lull(present, case, found):
        return None
    lulls = {lull.collection_id: lull.form for lull in turn.store.all(Lull, area=area, scale=scale)}
    for collection in answered:
        if collection.id not in lulls:
            lulls[collection.id] = turn.store.add(
                Lull(area=area, scale=scale, collection_id=collection.id, form=collection.form)
            ).form
    return step_down(scale, present, case, lulls.values())


def _advise(turn: Turn, area: str, scale: str, case: Case | None) -> None:
    last = turn.store.latest(Advice, area=area, scale=scale)
    if last and last.state == AdviceState.OPEN:
        if case and case.value == last.value:
            if case.reasons != last.evidence:
                last.evidence, last.grounds = case.reasons, case.grounds
                turn.cards.redraw()
            return
        _close(turn, last, AdviceState.OUTDATED)
    if case is None or levels.open_votes(turn, area, scale):
        return
    # Advice that was put to a vote, and is still called for, was not adopted.
    if (
        last
        and last.state not in (AdviceState.OUTDATED, AdviceState.OVERTAKEN)
        and (last.value, last.grounds) == (case.value, case.grounds)
    ):
        return
    advice = turn.store.add(
        Advice(area=area, scale=scale, value=case.value, evidence=case.reasons, grounds=case.grounds, at=turn.now)
    )
    turn.journal.record("advice.given", area=area, scale=scale, value=case.value, evidence=case.reasons)
    turn.cards.post("advice", advice.id)


def _close(turn: Turn, advice: Advice, state: AdviceState) -> None:
    advice.state = state
    turn.journal.record("advice.closed", advice=advice.id, state=state)
    turn.cards.retire("advice", advice.id)


def answer(turn: Turn, advice: Advice, *, put_to_vote: bool) -> None:
    if advice.state != AdviceState.OPEN:
        raise Refusal(f"That advice is closed ({advice.state}).")
    _close(turn, advice, AdviceState.PUT_TO_VOTE if put_to_vote else AdviceState.DECLINED)
    if put_to_vote:
        levels.propose(turn, advice.area, advice.scale, advice.value, "; ".join(advice.evidence))
