"""Modes, Preparedness Levels and CalMAC's activation."""

from bot import events
from bot.errors import Refusal
from bot.plans.plan import Area
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Level
from bot.store.tables.foundation import Vote
from bot.ui.blocks import runs
from bot.ui.wording import plain_wording, wording
from bot.workflows import actions, votes
from core.consensus import Outcome, consensus_of, voices_of
from core.levels import (
    HIGHEST,
    NAMES,
    Decider,
    GroupSetting,
    LevelSource,
    decider,
    is_calmacs_to_decide,
    requires_activation,
    terms_for,
)
from core.names import listed
from core.reading.typed import at

NATIONAL = "national"
# The area under which a `GroupSetting` is stored among the levels.
GROUP = ""


def latest(ctx: Context, area: str, scale: str) -> Level | None:
    return ctx.store.latest(Level, area=area, scale=scale)


def level(ctx: Context, area: str, scale: str) -> int:
    """The area's present mode or PL. A new group starts at Mode 1 and PL 1."""
    row = latest(ctx, area, scale)
    return row.value if row else 1


def is_on(ctx: Context, setting: GroupSetting) -> bool:
    row = latest(ctx, GROUP, setting)
    return bool(row and row.value)


def area_named(ctx: Context, typed: str, example: str) -> Area:
    areas = ctx.plan.areas
    area = ctx.plan.area(typed) if typed else areas[0] if len(areas) == 1 else None
    if area is None:
        wrong = f"“{typed}” is not an area here. " if typed else ""
        raise Refusal(f"{wrong}Name the area, {listed((each.name for each in areas), 'or')}, as in `{example}`.")
    return area


def place(ctx: Context, area: str) -> str:
    """` for South Ops`, or nothing in a plan with one area."""
    title = next((each.title for each in ctx.plan.areas if each.name == area), area)
    return f" for {title}" if len(ctx.plan.areas) > 1 or area == NATIONAL else ""


def in_words(ctx: Context, *, with_source: bool = True) -> str:
    def of(area: Area) -> str:
        rows = {name: latest(ctx, area.name, scale) for scale, name in NAMES.items()}
        recorded = [name for name, row in rows.items() if row and row.how == LevelSource.RECORDED and with_source]
        source = "" if not recorded else " (recorded)" if len(recorded) == len(rows) else f" ({recorded[0]} recorded)"
        values = ", ".join(f"{name} {row.value if row else 1}" for name, row in rows.items())
        return (f"{area.title} " if len(ctx.plan.areas) > 1 else "") + values + source

    parts = [of(area) for area in ctx.plan.areas]
    national = latest(ctx, NATIONAL, "pl")
    return "; ".join([*parts, *([f"National PL {national.value}"] if national else [])])


def _check(scale: str, value: int) -> None:
    if not 1 <= value <= HIGHEST[scale]:
        raise Refusal(f"{NAMES[scale]} runs from 1 to {HIGHEST[scale]}, so {value} cannot be.")


def propose(turn: Turn, area: str, scale: str, value: int, reason: str) -> Vote:
    _check(scale, value)
    present, name, where = level(turn, area, scale), NAMES[scale], place(turn, area)
    if value == present:
        raise Refusal(f"It is already {name} {value}{where}.")
    subject = {"area": area, "scale": scale, "from": present, "to": value}
    if any(vote.subject == subject for vote in open_votes(turn, area, scale)):
        raise Refusal(f"A vote on {name} {value}{where} is already open. Answer on its card.")
    who = decider(scale, present, value, statewide=turn.plan.statewide)
    terms = terms_for(who, turn.roster.voting, turn.plan.interagency_coordinators)
    if who == Decider.CALMAC:
        return votes.propose(
            turn, "pl_recommendation", f"recommend PL {value}{where} to CalMAC", terms, subject, reason
        )
    return votes.propose(turn, scale, f"{name} {present} to {name} {value}{where}", terms, subject, reason)


def open_votes(ctx: Context, area: str, scale: str) -> list[Vote]:
    on_levels = (vote for vote in votes.open_votes(ctx) if vote.kind in (scale, f"{scale}_recommendation"))
    return [vote for vote in on_levels if vote.subject["area"] == area]


def set_level(turn: Turn, area: str, scale: str, value: int, how: LevelSource) -> None:
    """Sets a level. If it changed, open votes on it become void."""
    _check(scale, value)
    moved = value != level(turn, area, scale)
    turn.store.add(Level(area=area, scale=scale, value=value, how=how, at=turn.now))
    turn.journal.record("level.set", area=area, scale=scale, value=value, how=how)
    for vote in open_votes(turn, area, scale) if moved else ():
        votes.end(turn, vote, Outcome.VOID, f"The level moved to {NAMES[scale]} {value} meanwhile.")
    if (
        requires_activation(scale, value)
        and area != NATIONAL
        and turn.plan.statewide
        and not is_on(turn, GroupSetting.ACTIVATED)
    ):
        apply_setting(turn, GroupSetting.ACTIVATED, True, "PL 5")
    turn.publish(events.LevelChanged(area=area, scale=scale, value=value, how=how))


def record(turn: Turn, area: str, values: dict[str, int]) -> None:
    """Records levels that were declared elsewhere."""
    named = listed(f"{NAMES[scale]} {value}" for scale, value in values.items())
    named = f"National {named}" if area == NATIONAL else named + place(turn, area)
    turn.messages.say(f"Levels: {named}, recorded by {at(turn.actor.user)} as declared elsewhere, not voted here.")
    for scale, value in values.items():
        set_level(turn, area, scale, value, LevelSource.RECORDED)


def adopt(turn: Turn, vote: Vote) -> None:
    area, scale, value = vote.subject["area"], vote.subject["scale"], vote.subject["to"]
    by_coordinators = decider(scale, vote.subject["from"], value, statewide=True) == Decider.INTERAGENCY_COORDINATORS
    change = {
        "scale": scale,
        "name": NAMES[scale],
        "value": value,
        "was": vote.subject["from"],
        "place": place(turn, area),
        "reason": vote.reason,
    }
    turn.messages.say(wording("level_changed", by_coordinators=by_coordinators, **change))
    set_level(turn, area, scale, value, LevelSource.VOTED)
    report_to_gaccs(turn, vote)


def report_to_gaccs(turn: Turn, vote: Vote) -> None:
    """Sends both GACCs the result of CalMAC's vote on PL 4 or 5, adopted or not."""
    is_answered = vote.state in (Outcome.ADOPTED, Outcome.DECLINED, Outcome.EXPIRED)
    if is_answered and vote.kind == "pl" and is_calmacs_to_decide("pl", vote.subject["to"]):
        for user in turn.roster.holders(*(area.title for area in turn.plan.areas)):
            turn.messages.dm(user, f"{turn.plan.title}'s vote on {vote.title} is {vote.state}. See #[{turn.channel}].")


_SETTING_TITLES = {
    (GroupSetting.ACTIVATED, True): "activate CalMAC",
    (GroupSetting.ACTIVATED, False): "stand CalMAC down",
    (GroupSetting.IN_PERSON, True): "meet in person",
    (GroupSetting.IN_PERSON, False): "meet by conference call",
}


def propose_setting(turn: Turn, setting: GroupSetting, value: bool, reason: str) -> None:
    title = _SETTING_TITLES[setting, value]
    if setting == GroupSetting.ACTIVATED and not turn.plan.statewide:
        raise Refusal("Only CalMAC itself can decide that.")
    if is_on(turn, setting) == value:
        raise Refusal(f"There is no need to {title}: that is how things stand.")
    if (setting, value) == (GroupSetting.ACTIVATED, False) and any(
        requires_activation("pl", level(turn, area.name, "pl")) for area in turn.plan.areas
    ):
        raise Refusal("CalMAC stays activated at PL 5. Propose a lower PL first.")
    kind = "activation" if setting == GroupSetting.ACTIVATED else "meeting"
    if votes.open_votes(turn, kind):
        raise Refusal(f"A vote to {title} is already open. Answer on its card.")
    votes.propose(
        turn, kind, title, consensus_of(voices_of(turn.roster.voting)), {"standing": setting, "to": value}, reason
    )


def adopt_setting(turn: Turn, vote: Vote) -> None:
    apply_setting(turn, vote.subject["standing"], vote.subject["to"], "consensus")


def apply_setting(turn: Turn, setting: GroupSetting, value: bool, cause: str) -> None:
    turn.store.add(Level(area=GROUP, scale=setting, value=int(value), how=LevelSource.VOTED, at=turn.now))
    turn.journal.record("standing.set", standing=setting, value=value, cause=cause)
    if (setting, value) != (GroupSetting.ACTIVATED, True):
        turn.messages.say(f"Decided: we {_SETTING_TITLES[setting, value]}.")
        return
    for vote in votes.open_votes(turn, "activation"):
        votes.end(turn, vote, Outcome.VOID, f"{cause} activated CalMAC meanwhile.")
    duties = plain_wording("calmac_duties").splitlines()
    for duty in duties:
        actions.add(turn, duty, turn.roster.holders(*turn.roster.coordinating), None)
    turn.messages.say(wording("calmac_activated", cause=cause, duties=duties), [runs("Action items", "macs actions")])
