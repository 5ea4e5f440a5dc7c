"""The Red Flag Warnings in effect."""

from collections.abc import Iterable

from bot.runtime.context import Context
from bot.runtime.routes import Details, Routes
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.workflows import red_flags
from core.names import counted

routes = Routes()
MOST_LISTED = 20
MOST_IN_SUMMARY = 3


def listing(ctx: Context) -> Message:
    flags = red_flags.in_effect(ctx)
    title = f"{counted(len(flags), 'Red Flag Warning') if flags else 'No Red Flag Warning'} in effect or coming."
    blocks: list[Block] = [Section(title)]
    for flag in flags[:MOST_LISTED]:
        end = Button("End", "redflag.end", flag.id, confirm="It will no longer count in the advice on mode.")
        blocks.append(Section(_line(ctx, flag), end if ctx.access.coordinates else None))
        blocks.append(Buttons([] if flag.areas else red_flags.area_buttons(ctx, flag.id)))
    how = "To record one, paste it in the thread of the MACS 429, or type `/macs redflag south until Fri 1800`."
    return Message(title, [*blocks, Note(how)])


def _line(ctx: Context, flag: red_flags.RedFlag) -> str:
    return red_flags.in_words(ctx, flag) + red_flags.where(ctx, flag.areas)


@routes.summary
def _summary(ctx: Context) -> Iterable[str]:
    flags = red_flags.in_effect(ctx)
    yield from (_line(ctx, flag) for flag in flags[:MOST_IN_SUMMARY])
    if rest := flags[MOST_IN_SUMMARY:]:
        yield f"`/macs redflag` lists {counted(len(rest), 'more warning')}."


@routes.status
def _status(ctx: Context) -> Details:
    return {
        "red_flags": [
            {
                "place": flag.place,
                "areas": list(flag.areas),
                "begins": flag.begins and flag.begins.isoformat(),
                "ends": flag.ends.isoformat(),
            }
            for flag in red_flags.in_effect(ctx)
        ]
    }
