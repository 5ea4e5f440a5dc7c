"""Modes and Preparedness Levels: proposals, advice and their forms."""

from collections.abc import Iterator
from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.call import Advice, AdviceState
from bot.store.tables.foundation import Vote
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.forms import Field, Form, Select, Text
from bot.ui.text import bold, bullets, lines
from bot.workflows import levels
from core.levels import NAMES, GroupSetting

routes = Routes()
_MEANINGS = {
    "mode": (
        "no major incidents",
        "normal fire season, with no drain on resources",
        "serious: one to three high-potential incidents, or the threat of them",
        "an all-out regional or statewide effort",
    ),
    "pl": (
        "few fires, little committed",
        "numerous small fires, handled locally",
        "large fires are likely, and critical needs are appearing",
        "large fires are common, and resources are at minimum drawdown",
        "below drawdown, orders go unfilled, and CalMAC is fully activated",
    ),
}


def _meaning(scale: str, value: int) -> str:
    return f"{NAMES[scale]} {value}: {_MEANINGS[scale][value - 1]}"


def proposal(ctx: Context, vote: Vote) -> list[Block]:
    shared = [voice for voice in vote.terms.voices if len(voice.seats) > 1]
    who = "".join(f" Any of {', '.join(voice.seats)} answers for {voice.name}." for voice in shared)
    return [Note(f"{_meaning(vote.subject['scale'], vote.subject['to'])}.{who}")]


@routes.card("advice")
def advice_card(ctx: Context, advice_id: int) -> Message:
    advice = ctx.store.get(Advice, advice_id)
    title = f"Advice: {NAMES[advice.scale]} {advice.value}{levels.place(ctx, advice.area)}."
    if advice.state != AdviceState.OPEN:
        return Message(
            f"{title} {advice.state.capitalize()}.",
            [Note(f"{title} {advice.state.capitalize()}. {'; '.join(advice.evidence)}")],
        )
    wanted = (
        f" It is {NAMES[advice.scale]} {levels.level(ctx, advice.area, advice.scale)} now. "
        f"Anyone seated may put this to the vote."
    )
    buttons = [
        Button("Put it to the vote", "advice.vote", advice.id, "primary"),
        Button("Not now", "advice.decline", advice.id),
    ]
    note = Note("This is the bot's advice, on its own default thresholds. Only a vote changes a level.")
    return Message(
        title + wanted, [Section(lines([bold(title) + wanted, bullets(advice.evidence)])), Buttons(buttons), note]
    )


def _choices(scale: str) -> dict[str, str]:
    return {str(value): _meaning(scale, value) for value in range(1, len(_MEANINGS[scale]) + 1)}


def proposal_form(scale: str, ctx: Context, value: str) -> Form:
    now = {area.name: levels.level(ctx, area.name, scale) for area in ctx.plan.areas}
    advice = ctx.store.latest(Advice, scale=scale, state=AdviceState.OPEN)
    areas = {area.name: f"{area.title}, now {NAMES[scale]} {now[area.name]}" for area in ctx.plan.areas}
    only = next(iter(areas)) if len(areas) == 1 else None
    parts: list[Field] = [
        Select("area", "Area", areas, advice.area if advice else only),
        Select("value", f"Proposed {NAMES[scale]}", _choices(scale), str(advice.value) if advice else None),
        Text("reason", "Why", "; ".join(advice.evidence) if advice else "", multiline=True, optional=True),
    ]
    return Form(f"Propose a {NAMES[scale]}", parts, "Open the vote")


def record_form(ctx: Context) -> Form:
    areas = {area.name: area.title for area in ctx.plan.areas} | {levels.NATIONAL: "National"}
    scales = [Select(scale, name, _choices(scale), optional=True) for scale, name in NAMES.items()]
    now = Note(f"Now: {levels.in_words(ctx)}. What you record shows as declared elsewhere, not voted.")
    return Form("Record levels", [now, Select("area", "Area", areas), *scales], "Record")


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    found = {area.name: {scale: levels.level(ctx, area.name, scale) for scale in NAMES} for area in ctx.plan.areas}
    if national := levels.latest(ctx, levels.NATIONAL, "pl"):
        found[levels.NATIONAL] = {"pl": national.value}
    return {
        "levels": found,
        "activated": levels.is_on(ctx, GroupSetting.ACTIVATED),
        "in_person": levels.is_on(ctx, GroupSetting.IN_PERSON),
    }


@routes.summary
def summary(ctx: Context) -> Iterator[str]:
    if "macs" in ctx.plan.activities:
        activated = " CalMAC is activated." if levels.is_on(ctx, GroupSetting.ACTIVATED) else ""
        yield f"{levels.in_words(ctx)}.{activated}" + (
            " The group meets in person." if levels.is_on(ctx, GroupSetting.IN_PERSON) else ""
        )
