"""Forms, and their layout as Slack modals."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

from bot.ui.blocks import Block
from bot.ui.layout import VIEW_BLOCKS, Json, fit, plain_text

MOST_OPTIONS = 100


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    _: KW_ONLY
    optional: bool = False
    hint: str = ""


@dataclass(frozen=True)
class Text(Field):
    initial: str = ""
    placeholder: str = ""
    multiline: bool = False


@dataclass(frozen=True)
class Select(Field):
    """A menu to pick one of `options`, which maps each value to its label."""

    options: Mapping[str, str]
    initial: str | None = None


@dataclass(frozen=True)
class Checks(Field):
    """Checkboxes to pick any of `options`."""

    options: Mapping[str, str]
    initial: Sequence[str] = ()


@dataclass(frozen=True)
class Person(Field):
    """A menu to pick a Slack user."""

    initial: str | None = None


@dataclass(frozen=True)
class Form:
    """`about` comes back with the answers, and names the record that the form is for."""

    title: str
    parts: Sequence[Field | Block]
    submit: str = "Save"
    about: str | int = ""


def same(values: Sequence[str]) -> dict[str, str]:
    """Options that are their own labels."""
    return {value: value for value in values}


def modal(name: str, form: Form, group_id: int | None, channel: str) -> Json:
    blocks: list[Json] = []
    for part in form.parts:
        if isinstance(part, Field):
            blocks.append(_input(part))
        else:
            for block in fit([part], group_id, in_view=True):
                blocks.append(block | {"block_id": f"g{group_id or 0}.{len(blocks)}"})
    return {
        "type": "modal",
        "callback_id": name,
        "title": plain_text(form.title, 24),
        "submit": plain_text(form.submit, 24),
        "close": plain_text("Cancel", 24),
        # A submission names no channel.
        "private_metadata": json.dumps({"group": group_id, "channel": channel, "about": str(form.about)}),
        "blocks": blocks[:VIEW_BLOCKS],
    }


def _input(field: Field) -> Json:
    block = {
        "type": "input",
        "block_id": field.key,
        "label": plain_text(field.label, 2_000),
        "optional": field.optional,
        "element": _element(field) | {"action_id": "value"},
    }
    return block | ({"hint": plain_text(field.hint, 2_000)} if field.hint else {})


def _element(field: Field) -> Json:
    element: Json
    match field:
        case Text():
            element = {"type": "plain_text_input", "multiline": field.multiline, "initial_value": field.initial[:3_000]}
            element["placeholder"] = field.placeholder and plain_text(field.placeholder, 150)
        case Select():
            options = _options(field.options)
            element = {"type": "static_select", "initial_option": options.get(field.initial or "")} | _menu(options)
        case Checks():
            options = _options(field.options)
            chosen = [options[value] for value in field.initial if value in options]
            kind = "checkboxes" if len(options) <= 10 else "multi_static_select"
            element = {"type": kind, "initial_options": chosen} | _menu(options)
        case Person():
            element = {"type": "users_select", "initial_user": field.initial}
        case _:
            raise TypeError(f"{type(field).__name__} is not a kind of field")
    return {key: value for key, value in element.items() if value}


def _options(labels: Mapping[str, str]) -> dict[str, Json]:
    return {value: {"text": plain_text(label, 75), "value": value} for value, label in labels.items()}


def _menu(options: dict[str, Json]) -> Json:
    """A menu holds 100 options; more go in groups."""
    every = list(options.values())
    if len(every) <= MOST_OPTIONS:
        return {"options": every}
    starts = range(0, min(len(every), MOST_OPTIONS**2), MOST_OPTIONS)
    groups = [{"label": plain_text(f"From {n + 1}", 75), "options": every[n : n + MOST_OPTIONS]} for n in starts]
    return {"option_groups": groups}
