"""The bot's advice on mode and PL. It never changes a level itself."""

from datetime import timedelta

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.runtime.turn import Turn
from bot.store.tables.call import Advice, AdviceState, Collection, QuietCollection
from bot.workflows import collections, evidence, levels, matrix, resource_status
from core.levels import NAMES, Evidence, SupportedLevel, is_quiet, step_down, supported_level

# Long enough to gather a burst of replies, which then cost one review.
REVIEW_AFTER = timedelta(seconds=3)


class AdviceReview(Event):
    """Timer: check each area's levels against the evidence."""

    name = "advice.review"


def review_soon(turn: Turn, event: Event) -> None:
    if "macs" in turn.plan.activities and not turn.timers.is_set(AdviceReview):
        turn.timers.set(AdviceReview(), turn.now + REVIEW_AFTER)


def reset_for_new_level(turn: Turn, event: events.LevelChanged) -> None:
    """Closes open advice on that level, and restarts its count of quiet collections."""
    turn.store.remove(QuietCollection, area=event.area, scale=event.scale)
    for advice in turn.store.all(Advice, area=event.area, scale=event.scale, state=AdviceState.OPEN):
        _close(turn, advice, AdviceState.OVERTAKEN)


def review(turn: Turn, event: AdviceReview) -> None:
    """Posts, updates or closes the advice on each area's mode and PL."""
    answered = _answered_collections(turn)
    for area, found in evidence.by_area(turn).items():
        for scale in NAMES:
            _advise(turn, area, scale, _level_to_advise(turn, area, scale, found, answered))


def _answered_collections(turn: Turn) -> list[Collection]:
    """The open 405 and 429, if a voting seat has answered. An empty one does not show that things are quiet."""
    seats = len(turn.roster.voting)
    owing = {"405": resource_status.owing(turn), "429": matrix.owing(turn)}
    return [each for form in owing if (each := collections.current(turn, form)) and len(owing[form]) < seats]


def _level_to_advise(
    turn: Turn, area: str, scale: str, found: Evidence, answered: list[Collection]
) -> SupportedLevel | None:
    """A higher level if the evidence supports one, or a lower one after enough quiet collections."""
    present, supported = levels.level(turn, area, scale), supported_level(scale, found)
    if supported and supported.value >= present:
        turn.store.remove(QuietCollection, area=area, scale=scale)
        return supported if supported.value > present else None
    if not is_quiet(present, supported, found):
        return None
    quiet = {row.collection_id: row.form for row in turn.store.all(QuietCollection, area=area, scale=scale)}
    for collection in answered:
        if collection.id not in quiet:
            quiet[collection.id] = turn.store.add(
                QuietCollection(area=area, scale=scale, collection_id=collection.id, form=collection.form)
            ).form
    return step_down(scale, present, supported, quiet.values())


def _advise(turn: Turn, area: str, scale: str, supported: SupportedLevel | None) -> None:
    last = turn.store.latest(Advice, area=area, scale=scale)
    if last and last.state == AdviceState.OPEN:
        if supported and supported.value == last.value:
            if supported.reasons != last.evidence:
                last.evidence, last.grounds = supported.reasons, supported.grounds
                turn.cards.redraw()
            return
        _close(turn, last, AdviceState.OUTDATED)
    if supported is None or levels.open_votes(turn, area, scale):
        return
    # Do not repeat advice that was declined, or that went to a vote and was not adopted.
    if (
        last
        and last.state not in (AdviceState.OUTDATED, AdviceState.OVERTAKEN)
        and (last.value, last.grounds) == (supported.value, supported.grounds)
    ):
        return
    advice = turn.store.add(
        Advice(
            area=area,
            scale=scale,
            value=supported.value,
            evidence=supported.reasons,
            grounds=supported.grounds,
            at=turn.now,
        )
    )
    turn.journal.record("advice.given", area=area, scale=scale, value=supported.value, evidence=supported.reasons)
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
