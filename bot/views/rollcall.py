"""The roll call's card, written to be read aloud from."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

from sqlmodel import col

from bot.plans.plan import Item
from bot.runtime.context import Context
from bot.runtime.routes import Owed, Routes
from bot.store.tables.call import Call, Collection, Presence, RemarkKind
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section, runs
from bot.ui.text import bold, bullets, clip, labeled, lines, quoted
from bot.ui.wording import script
from bot.workflows import actions, collections, levels, matrix, minutes, priorities, resource_status, rollcall, votes
from bot.workflows.rollcall import AgendaStep
from core.names import counted, listed
from core.reading.typed import at

routes = Routes()
# What an agenda item can open: its label, and the command behind it.
_OPENS = {
    "405": ("Open the 405", "macs 405"),
    "429": ("Open the 429", "macs 429"),
    "430": ("Propose the list", "macs 430"),
    "mode": ("Propose a mode…", "macs mode"),
    "pl": ("Propose a PL…", "macs pl"),
    "brief": ("Post the briefing", "macs brief"),
    "allocate": ("Draft the allocation", "macs allocate"),
    "421": ("Mobilization center…", "macs 421"),
}
# A collection that was opened up to this long before a call belongs to that call.
_PREPARED_WITHIN = timedelta(hours=6)
_LATEST_COMMENTS = 3


def place_of(call: Call) -> str:
    return f"{call.item}.{call.speaker}"


def same_time_tomorrow(ctx: Context, call: Call) -> datetime:
    """A day after the call opened, to the nearest quarter hour."""
    local = ctx.time.local(call.opened + timedelta(minutes=7))
    return local.replace(minute=local.minute // 15 * 15, second=0, microsecond=0) + timedelta(days=1)


@routes.card("call")
def card(ctx: Context, call_id: int) -> Message:
    call = ctx.store.get(Call, call_id)
    agenda, item, roll = rollcall.agenda_of(ctx, call), rollcall.item_of(ctx, call), rollcall.roll(ctx, call)
    released = {seat for each in agenda.items[: call.item] for seat in each.releases}
    missing = [seat for seat in rollcall.on_the_roll(ctx) if seat not in roll and seat not in released]
    title = f"Roll call: {agenda.title}."
    is_roll = item.kind == "roll" and call.closed is None
    # Once the roll is taken, who is listening matters less than the open business.
    present = [
        minutes.attendance(seat, people) if is_roll else _briefly(seat, people)
        for seat, people in roll.items()
        if seat not in released
    ]
    attendance = [
        labeled("Missing", listed(missing)),
        labeled("Present", "; ".join(present) if is_roll else ", ".join(present)),
        labeled("Left the call", listed(seat for seat in roll if seat in released)),
        labeled("Next call", ctx.time.format(call.next_call) if call.next_call else ""),
    ]
    if call.closed:
        ended = f" Ended {ctx.time.format(call.closed)}; the minutes are in the channel."
        return Message(title + ended, [Section(bold(title) + ended), Section(lines(attendance))])
    speaker, to_come = rollcall.whose_turn(ctx, call)
    if is_roll and missing:
        wanted = "Everyone, tap Here."
    elif speaker:
        wanted = f"{speaker} has the floor."
    else:
        wanted = f"{at(call.moved_by or call.facilitator)}, read this out, then tap Next."
    heading = bold(f"{call.item + 1} of {len(agenda.items)}. {item.title}")
    words = quoted(_script(ctx, call, item, speaker, missing), 1_200)
    current_levels = labeled("Levels", levels.in_words(ctx) if "macs" in ctx.plan.activities else "")
    blocks: list[Block] = [
        Section(bold(title) + f" {wanted}"),
        Section(lines([heading, words, labeled("Then", listed(to_come))])),
        Buttons(_main_buttons(ctx, call, item, calling=is_roll and bool(missing))),
        Section(lines([*_open_business(ctx, call), current_levels, *attendance])),
        Buttons([Button(f"Heard: {seat}", "call.heard", f"{call.id} {seat}") for seat in missing if is_roll]),
        Section(_notes(ctx, call)),
        Buttons(_other_buttons(ctx, call)),
        Note("In the thread: `here with NAMES`, a comment, `decision: …`, `action: @person … by 1800`"),
    ]
    return Message(f"{title} {wanted}", blocks, "The minutes will have all of it.")


def _briefly(seat: str, people: list[Presence]) -> str:
    listeners = listed(row.listeners for row in people if row.listeners)
    return f"{seat} (with {clip(listeners, 60)})" if listeners else seat


def _script(ctx: Context, call: Call, item: Item, speaker: str, missing: list[str]) -> str:
    local, is_macs = ctx.time.local(call.opened), "macs" in ctx.plan.activities
    return script(item.script).render(
        facilitator=ctx.people.name_of(call.moved_by or call.facilitator),
        group=ctx.plan.title,
        date=f"{local:%A, %B} {local.day}",
        time=f"{local:%H%M}",
        levels=levels.in_words(ctx, with_source=False) if is_macs else "",
        missing=listed(missing),
        turn=speaker,
        top=listed(line.name for line in matrix.ranking(ctx)[:3]) if "top" in item.script else "",
        decisions=counted(len(minutes.decisions(ctx, call)), "decision"),
        actions=counted(len(actions.still_open(ctx)), "action item"),
        next_call=ctx.time.format(call.next_call) if call.next_call else "",
    )


def _collection_for(ctx: Context, call: Call, form: str) -> Collection | None:
    """The open 405 or 429, unless it was an earlier call's."""
    collection, before = collections.current(ctx, form), ctx.store.latest(Call, col(Call.id) < call.id)
    since = max(
        call.opened - _PREPARED_WITHIN, before.closed if before and before.closed else call.opened - _PREPARED_WITHIN
    )
    return collection if collection and collection.opened >= since else None


def _step(call: Call, label: str, step: AgendaStep, **how: Any) -> Button:
    return Button(label, "call.step", f"{call.id} {step} {place_of(call)}", **how)


def _main_buttons(ctx: Context, call: Call, item: Item, *, calling: bool) -> list[Button]:
    label = "Next: end the call" if rollcall.is_last_step(ctx, call) else "Next"
    buttons = [
        Button("Here", "call.here", call.id, "primary" if calling else None),
        _step(call, label, AgendaStep.NEXT, style=None if calling else "primary"),
    ]
    for name in item.opens:
        label, command = _OPENS[name]
        is_open = (name in ("405", "429") and _collection_for(ctx, call, name)) or (
            name == "430" and votes.open_votes(ctx, priorities.KIND)
        )
        if not is_open:
            buttons.append(runs(label, command))
    if item.kind == "next call":
        tomorrow = same_time_tomorrow(ctx, call)
        if not call.next_call:
            buttons.append(
                Button(f"Meet tomorrow {tomorrow:%H%M}", "call.next_at", f"{call.id} {tomorrow:%Y-%m-%d %H%M}")
            )
        buttons.append(Button("Set the next call…", "call.next", call.id))
    return buttons


def _other_buttons(ctx: Context, call: Call) -> list[Button]:
    back = [_step(call, "Back", AgendaStep.BACK)] if call.item or call.speaker else []
    skip = (
        [_step(call, "Skip item", AgendaStep.SKIP)] if call.item < len(rollcall.agenda_of(ctx, call).items) - 1 else []
    )
    items = [runs("Action items", "macs actions")] if actions.still_open(ctx) else []
    end = _step(call, "End call", AgendaStep.END, confirm="End the call and post its minutes?")
    return [*back, *skip, Button("Go to…", "call.go_to", call.id), *items, end]


def _open_business(ctx: Context, call: Call) -> Iterator[str]:
    for form, owing in (("405", resource_status.owing), ("429", matrix.owing)):
        if _collection_for(ctx, call, form):
            seats = owing(ctx)
            yield labeled(f"The {form}", f"open, waiting for {listed(seats)}" if seats else "all in")
    for vote in votes.open_votes(ctx):
        waiting = votes.tally(ctx, vote).waiting
        yield labeled(
            "Open vote", f"{vote.title}; {'waiting for ' + listed(waiting) if waiting else 'held by an objection'}"
        )


def _notes(ctx: Context, call: Call) -> str:
    comments = [
        minutes.remark_in_words(each) for each in minutes.remarks(ctx, call, RemarkKind.COMMENT)[-_LATEST_COMMENTS:]
    ]
    parts = {
        "Decisions": minutes.decisions(ctx, call),
        "Action items": [actions.in_words(ctx, item) for item in actions.still_open(ctx)],
        "Latest comments": comments,
    }
    return lines(
        lines([bold(title), bullets(clip(each, 300) for each in entries)])
        for title, entries in parts.items()
        if entries
    )


def action_items(ctx: Context) -> Message:
    items = actions.still_open(ctx)
    rows = [Section(actions.in_words(ctx, item), Button("Done", "action.done", item.id)) for item in items]
    title = f"{counted(len(items), 'open action item')}."
    return Message(title, [Section(bold(title)), *rows], "Finish some, and the rest will show.")


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    call, open_items = ctx.store.latest(Call), [item.text for item in actions.still_open(ctx)]
    if call is None:
        return {"call": None, "actions": open_items}
    where = {
        "agenda": call.agenda,
        "item": rollcall.item_of(ctx, call).title,
        "step": place_of(call),
        "turn": rollcall.whose_turn(ctx, call)[0] or None,
    }
    next_call = call.next_call and call.next_call.isoformat()
    return {
        "call": {"open": call.closed is None, "present": list(rollcall.roll(ctx, call)), "next": next_call} | where,
        "actions": open_items,
    }


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    call = ctx.store.latest(Call)
    if call and call.closed is None:
        yield (
            f"A call is open, at “{rollcall.item_of(ctx, call).title}”, "
            f"with {counted(len(rollcall.roll(ctx, call)), 'seat')} present."
        )
    if items := actions.still_open(ctx):
        yield f"{counted(len(items), 'action item')} open."


@routes.owed
def owed(ctx: Context) -> Iterator[Owed]:
    call = rollcall.open_call(ctx)
    if call and set(ctx.access.seats) & set(rollcall.on_the_roll(ctx)) - set(rollcall.roll(ctx, call)):
        yield Owed("An answer to the roll call", [Button("Here", "call.here", call.id, "primary")])
    for item in actions.still_open(ctx):
        if ctx.actor.user in item.owners:
            yield Owed(actions.in_words(ctx, item), [Button("Done", "action.done", item.id)])
