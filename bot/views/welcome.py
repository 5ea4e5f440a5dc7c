"""The message that offers setup in a new channel."""

from bot.runtime.context import Context
from bot.ui.blocks import Block, Button, Message, Note, Section
from bot.ui.text import bold, clip, lines
from core.names import listed
from core.reading.typed import at


def welcome(ctx: Context) -> Message:
    admins, inviter = ctx.services.settings.macs_admins, ctx.actor.user
    asked = [inviter] if inviter in admins or (inviter and not admins) else admins[:4]
    wanted = f"{listed(map(at, asked), 'or') or 'Whoever runs this group'}, choose a plan to set up this channel."
    blocks: list[Block] = [Section(bold(wanted))]
    for name, plan in ctx.services.plans.items():
        voting = [seat.name for seat in plan.all_seats if seat.votes]
        about = lines([bold(plan.title), clip(f"Voting seats: {', '.join(voting)}", 200)])
        blocks.append(Section(about, Button(f"Set up {name}", "group.setup", name)))
    return Message(wanted, [*blocks, Note("Whoever sets it up becomes its Coordinator, and then seats the others.")])
