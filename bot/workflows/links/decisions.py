"""Decisions between linked groups: down to those below, recommendations up, and the list to NMAC."""

from collections.abc import Iterator

from bot import events
from bot.errors import Refusal
from bot.runtime import outgoing
from bot.runtime.context import Context
from bot.runtime.outgoing import FileBody
from bot.runtime.turn import Turn
from bot.store.tables.call import PriorityList
from bot.store.tables.foundation import Document, Vote
from bot.store.tables.links import Link
from bot.ui.text import bold, bullets, lines
from bot.workflows import levels, links
from core.consensus import Outcome
from core.levels import NAMES, GroupSetting, LevelSource, is_calmacs_to_decide
from core.names import listed
from core.reading.typed import at

NMAC = "NMAC"
MOST_LISTED = 20
# The groups below hear of these kinds of vote through other messages.
_SHARED_SEPARATELY = ("priorities", "mode", "pl", "pl_recommendation")


def _all_below(turn: Turn) -> Iterator[Turn]:
    for group_id in links.below(turn):
        lower = turn.across(group_id)
        yield lower
        yield from _all_below(lower)


def _in_words(ctx: Context, decided: PriorityList) -> str:
    rows = [f"{line.rank}. {line.name}" for line in decided.ranking[:MOST_LISTED]]
    more = [f"and {len(decided.ranking) - MOST_LISTED} more, in the PDF"] if decided.ranking[MOST_LISTED:] else []
    return lines(
        [
            bold(f"Priorities from {ctx.plan.title},")
            + f" adopted {ctx.time.format(ctx.now)} in #[{ctx.group.channel}]:",
            *rows,
            *more,
        ]
    )


def share_the_list(turn: Turn, event: events.PrioritiesAdopted) -> None:
    decided = turn.store.get(PriorityList, event.list)
    form = next(each for each in (turn.store.get(Document, id) for id in event.documents) if each.template == "430")
    for lower in _all_below(turn):
        lower.journal.note("list.received", above=turn.channel, order=[line.name for line in decided.ranking])
        lower.messages.say(_in_words(turn, decided))
        turn.messages.attach(form, channel=lower.channel)
    _send_to_nmac(turn, decided, form)


def _send_to_nmac(turn: Turn, decided: PriorityList, form: Document) -> None:
    """NMAC gets the list from CalMAC, or from a geographic group while CalMAC is not activated."""
    link = links.upward(turn)
    calmac = links.context_of(turn, link.above_id) if link and link.area else turn
    if not calmac.plan.statewide:
        return
    if calmac is not turn and levels.is_on(calmac, GroupSetting.ACTIVATED):
        text = "CalMAC is activated, so this list goes to it, and CalMAC reports to NMAC."
    elif people := calmac.roster.holders(NMAC):
        for user in people:
            turn.messages.dm(user, _in_words(turn, decided))
            body = FileBody(document=form.id, to=user)
            turn.outbox.enqueue(outgoing.FILE, f"post:{user}", body, channel="", label=form.name)
        turn.journal.note("list.sent_to_nmac", list=decided.id, people=people)
        text = f"This list goes to NMAC: {listed(map(at, people))}, by DM."
    else:
        text = (
            f"This list is due to NMAC, but nobody holds that seat in #[{calmac.group.channel}]. "
            "Please send them the PDF."
        )
    turn.messages.say(text, under=turn.store.card("430", decided.id))


def share_the_decision(turn: Turn, event: events.VoteClosed) -> None:
    vote = turn.store.get(Vote, event.vote)
    if vote.state == Outcome.ADOPTED and vote.kind not in _SHARED_SEPARATELY and "macs" in turn.plan.activities:
        for lower in _all_below(turn):
            lower.journal.note("decision.received", above=turn.channel, title=vote.title)
            lower.messages.say(lines([f"Decided by {turn.plan.title} in #[{turn.channel}]:", bullets([vote.title])]))
    elif vote.kind == "pl" and is_calmacs_to_decide("pl", vote.subject["to"]) and vote.state != Outcome.ADOPTED:
        for link in links.downward(turn):
            if link.area == vote.subject["area"]:
                turn.across(link.group_id).messages.say(f"{turn.plan.title}'s vote on {vote.title} is {vote.state}.")


def _area_below(upper: Context, lower: Context, link: Link, area: str) -> str | None:
    """The lower group's area that follows this one of the upper group's."""
    names = [each.name for each in lower.plan.areas]
    if area == levels.NATIONAL or (len(names) > 1 and area in names):
        return area
    return names[0] if len(names) == 1 and (link.area == area or len(upper.plan.areas) == 1) else None


def share_the_level(turn: Turn, event: events.LevelChanged) -> None:
    area, scale, value = event.area, event.scale, event.value
    for link in links.downward(turn):
        lower = turn.across(link.group_id)
        if theirs := _area_below(turn, lower, link, area):
            _follow(lower, turn, theirs, scale, value)
    # PL 1 to 3 is the GACC's own to decide, so CalMAC's card follows it.
    is_own_pl = scale == "pl" and event.how == LevelSource.VOTED and not is_calmacs_to_decide(scale, value)
    if (link_up := links.upward(turn)) and link_up.area and is_own_pl:
        upper = turn.across(link_up.above_id)
        if levels.level(upper, link_up.area, "pl") < 5:
            _follow(upper, turn, link_up.area, scale, value)


def _follow(turn: Turn, source: Context, area: str, scale: str, value: int) -> None:
    if levels.level(turn, area, scale) != value:
        named = (
            f"National PL {value}" if area == levels.NATIONAL else f"{NAMES[scale]} {value}{levels.place(turn, area)}"
        )
        turn.messages.say(f"Levels: {named}, as set in #[{source.group.channel}].")
        levels.set_level(turn, area, scale, value, LevelSource.LINKED)


def recommend(turn: Turn, vote: Vote) -> None:
    """Passes on an adopted recommendation of PL 4 or 5, and tells the group where it went."""
    result, place = _pass_up(turn, vote), levels.place(turn, vote.subject["area"])
    turn.messages.say(
        f"Recommendation: this group asks CalMAC for PL {vote.subject['to']}{place}. "
        f"The level here is unchanged. {result}"
    )


def _pass_up(turn: Turn, vote: Vote) -> str:
    """Opens CalMAC's vote for a geographic group, or else posts in the group above. Returns where it went, in words."""
    link = links.upward(turn)
    if link is None:
        return "This group is not linked to CalMAC, so take it to the Chair of CWCG."
    upper, value = turn.across(link.above_id), vote.subject["to"]
    reason = f"{link.name} recommends PL {value}" + (f": {vote.reason}" if vote.reason else ".")
    result = f"It is passed up to #[{upper.channel}]."
    if upper.plan.statewide and link.area:
        try:
            levels.propose(upper, link.area, "pl", value, reason)
        except Refusal as refusal:  # raised before anything is changed
            result = f"CalMAC has it: {refusal.why}"
        else:
            return f"It is now a vote in #[{upper.channel}]."
    upper.messages.say(f"From below: {reason}")
    return result
