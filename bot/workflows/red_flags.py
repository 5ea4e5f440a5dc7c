"""Red Flag Warnings, which are evidence for the advice on mode."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.events import Event
from bot.plans.plan import Plan
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.imports import RedFlagNotice
from bot.ui.blocks import Button
from bot.ui.text import bullets, clip, lines
from bot.workflows import feed_reports, imports, incidents
from core.names import fold, listed
from core.reading.figures import read_figures
from core.reading.ratings import read_ratings
from core.reading.red_flags import is_warning_text, read_areas, read_red_flags
from core.reading.typed import Question
from core.red_flags import Bulletin, Bulletins, standing

# Longer than any warning lasts, so that a cancellation outlives what it cancels.
REMEMBERED = timedelta(days=21)
MOST_TOLD = 12
_TOPIC = "Red Flag Warning"


class WarningExpired(Event):
    """Timer: the first of the warnings in effect has ended."""

    name = "red_flag.expired"


@dataclass(frozen=True)
class RedFlag:
    """`begins` is None if it was already in effect when it was issued. `text` is the Weather Service's own."""

    id: int
    headline: str
    place: str
    areas: tuple[str, ...]
    begins: datetime | None
    ends: datetime
    text: str


@dataclass(frozen=True)
class Receipt:
    """The result of `receive`: a line for each bulletin, and buttons to give an area to one that has none."""

    told: list[str]
    buttons: list[Button]
    changed: bool


def in_effect(ctx: Context, area: str = "") -> list[RedFlag]:
    """The warnings in effect or coming, in one area or in all, the first to end first."""
    notices = _remembered(ctx)
    found = (notices[place] for place in standing([each.bulletin for each in notices], ctx.now))
    flags = [
        RedFlag(each.id, said.headline, said.place, each.areas, said.begins, said.ends, said.text)
        for each in found
        if not each.ended and (not area or area in each.areas)
        for said in [each.bulletin]
    ]
    return sorted(flags, key=lambda flag: flag.ends)


def in_words(ctx: Context, flag: RedFlag | Bulletin) -> str:
    """`Red Flag Warning for Malibu Coast, until Oct 17 2000 PDT`."""
    place = f" for {clip(flag.place, 90)}" if flag.place else ""
    begins = f"from {ctx.time.format(flag.begins)} " if flag.begins and flag.begins > ctx.now else ""
    return f"Red Flag Warning{place}, {begins}until {ctx.time.format(flag.ends)}"


def where(ctx: Context, areas: tuple[str, ...]) -> str:
    titles = [area.title for area in ctx.plan.areas if area.name in areas]
    return "" if len(ctx.plan.areas) == 1 else f" ({listed(titles) or 'no area yet, so it counts for none'})"


def area_buttons(ctx: Context, notice_id: int) -> list[Button]:
    return [Button(f"It is in {area.title}", "redflag.area", f"{notice_id}:{area.name}") for area in ctx.plan.areas]


def _remembered(ctx: Context) -> list[RedFlagNotice]:
    return ctx.store.all(RedFlagNotice, col(RedFlagNotice.at) > ctx.now - REMEMBERED)


def _areas(plan: Plan, bulletin: Bulletin) -> tuple[str, ...] | None:
    """The areas that a warning covers: empty if that is unknown, and None if it is clearly somewhere else."""
    if not any(area.counties or area.gacc for area in plan.areas):
        return (plan.areas[0].name,) if len(plan.areas) == 1 else ()
    if bulletin.zones and feed_reports.is_californian(plan) and not any(zone[:2] == "CA" for zone in bulletin.zones):
        return None
    counties = set(map(fold, bulletin.counties))
    found = tuple(
        area.name
        for area in plan.areas
        if counties & set(map(fold, area.counties)) or (bulletin.gacc and bulletin.gacc == area.gacc)
    )
    if not found and len(plan.areas) == 1:
        return None if counties and plan.areas[0].counties else (plan.areas[0].name,)
    return found


def receive(turn: Turn, bulletins: Bulletins, source: str = "", areas: tuple[str, ...] = ()) -> Receipt:
    """Records each bulletin once. `areas`, if a person named them, override those that a bulletin shows."""
    before, held = in_effect(turn), _remembered(turn)
    known = {(each.bulletin, each.source): each for each in held}
    # An area that a person gave a warning holds for its later bulletins.
    given = {each.bulletin.event: each.areas for each in held if each.areas and each.bulletin.zones}
    notices, told = [], []
    for bulletin in bulletins.found:
        if (within := areas or _areas(turn.plan, bulletin)) is None:
            told.append(f"Skipped {clip(bulletin.place, 60)}: it is outside this group's areas")
            continue
        if not bulletin.zones:
            bulletin = replace(bulletin, zones=within)
        if (notice := known.get((bulletin, source))) is None:
            within = within or given.get(bulletin.event, ())
            notice = turn.store.add(RedFlagNotice(bulletin=bulletin, areas=within, source=source, at=turn.now))
            known[bulletin, source] = notice
            said = {"event": bulletin.event, "place": bulletin.place, "ends": bulletin.ends, "areas": within}
            turn.journal.record(
                "red_flag.cancelled" if bulletin.cancelled else "red_flag.recorded", source=source, **said
            )
        elif areas and notice.areas != areas:
            place(turn, notice, areas)
        notices.append(notice)
    after = in_effect(turn)
    live, was = {flag.id for flag in after}, {_comparable(flag) for flag in before}
    told = [*(_result_line(turn, each, each.id in live) for each in notices), *told]
    told += [f"Skipped {each}" for each in bulletins.skipped]
    if changed := was != {_comparable(flag) for flag in after}:
        _changed(turn)
    unplaced = next((each for each in notices if each.id in live and not each.areas), None)
    if told[MOST_TOLD:]:
        told[MOST_TOLD:] = [f"and {len(told) - MOST_TOLD:,} more; `/macs redflag` lists those in effect"]
    return Receipt(
        told or ["No Red Flag Warning is in it"], area_buttons(turn, unplaced.id) if unplaced else [], changed
    )


def post(turn: Turn, receipt: Receipt, title: str) -> None:
    turn.messages.say(
        lines([f"From {title}:", bullets(receipt.told)]), receipt.buttons, under=imports.thread_of_429(turn)
    )


def _comparable(flag: RedFlag) -> object:
    return flag.place, flag.areas, flag.ends


def _result_line(ctx: Context, notice: RedFlagNotice, is_live: bool) -> str:
    said = notice.bulletin
    name = f"Red Flag Warning for {clip(said.place, 90)}" if said.place else "Red Flag Warning"
    if is_live:
        return f"Recorded: {in_words(ctx, said)}{where(ctx, notice.areas)}"
    if said.cancelled:
        return f"Canceled: {name}"
    if said.ends <= ctx.now:
        ended = f"{ctx.time.format(said.ends)}, {ctx.time.local(said.ends).year}"
        return f"Over: {name}. It ended {ended}, so it does not count"
    return f"Not counted: {name}. {'A coordinator ended it' if notice.ended else 'A later message on it stands'}"


def record_typed(turn: Turn, bulletins: Bulletins, text: str, source: str = "") -> None:
    """Records the bulletins that were read from `text`, in any areas that it names, and reads them back."""

    def area_named(name: str) -> str | None:
        return area.name if (area := turn.plan.area(name)) else None

    receipt = receive(turn, bulletins, source, read_areas(text, (area.name for area in turn.plan.areas), area_named))
    turn.messages.tell(bullets(receipt.told), receipt.buttons)


def place(turn: Turn, notice: RedFlagNotice, areas: tuple[str, ...]) -> None:
    notice.areas = areas
    turn.journal.record("red_flag.placed", event=notice.bulletin.event, place=notice.bulletin.place, areas=areas)
    _changed(turn)


def end(turn: Turn, notice: RedFlagNotice) -> None:
    """Ends a warning early. A later bulletin on the same warning brings it back."""
    if notice.id not in {flag.id for flag in in_effect(turn)}:
        raise Refusal("That warning is no longer in effect, or has been updated. `/macs redflag` lists those that are.")
    for copy in _remembered(turn):
        copy.ended = copy.ended or copy.bulletin == notice.bulletin
    turn.journal.record("red_flag.ended", event=notice.bulletin.event, place=notice.bulletin.place)
    _changed(turn)


def _changed(turn: Turn) -> None:
    if flags := in_effect(turn):
        turn.timers.set(WarningExpired(), flags[0].ends)
    turn.publish(events.EvidenceChanged())


def expire_warning(turn: Turn, event: WarningExpired) -> None:
    turn.cards.redraw()
    _changed(turn)


def take_pasted(turn: Turn, text: str, ts: str) -> bool:
    """Records a warning that was pasted under a 405 or 429. Returns true if the reply holds nothing else to read."""
    if not is_warning_text(text):
        return False
    bulletins = read_red_flags(text, turn.time.local())
    reading = read_ratings(text, list(incidents.labels(incidents.ranked(turn))))
    if reading.ratings or reading.needs or reading.oks or read_figures(text).figures:
        # Recorded last, so that the ratings or figures beside it are still read.
        if bulletins.unclear:
            turn.before_finish(lambda: turn.messages.tell(lines([_TOPIC, bulletins.unclear])))
        else:
            turn.before_finish(lambda: record_typed(turn, bulletins, text, ts))
        return False
    if bulletins.unclear:
        turn.journal.note("red_flag.unclear", source=ts)
        turn.questions.ask(Question(clip(text, 300), bulletins.unclear, topic=_TOPIC))
    else:
        record_typed(turn, bulletins, text, ts)
        turn.journal.note("red_flag.pasted", source=ts)
        turn.questions.settle(_TOPIC)
    return True


def withdraw_warning(turn: Turn, event: events.ReplyWithdrawn) -> None:
    if turn.store.remove(RedFlagNotice, source=event.ts):
        turn.journal.record("red_flag.withdrawn", source=event.ts)
        _changed(turn)
