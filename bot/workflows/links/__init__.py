"""Linked groups. A group sees nothing of another until both of their coordinators have agreed."""

from sqlmodel import col, select

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Group
from bot.store.tables.links import Link, LinkState
from core.reading.typed import at


def upward(ctx: Context) -> Link | None:
    return ctx.store.latest(Link, state=LinkState.LINKED)


def downward(ctx: Context, state: LinkState = LinkState.LINKED) -> list[Link]:
    return list(ctx.db.exec(select(Link).filter_by(above_id=ctx.group.id, state=state).order_by(col(Link.id))))


def above(ctx: Context) -> int | None:
    link = upward(ctx)
    return link.above_id if link else None


def below(ctx: Context) -> list[int]:
    return [link.group_id for link in downward(ctx)]


def context_of(ctx: Context, group_id: int) -> Context:
    """A read-only context for a linked group."""
    return Context(ctx.services, ctx.db, ctx.db.get_one(Group, group_id))


def link_to_us(ctx: Context, link_id: int | str) -> Link:
    """A link that names this group as the one above."""
    link = ctx.db.get(Link, int(link_id)) if str(link_id).isdecimal() and len(str(link_id)) < 10 else None
    if link is None or link.above_id != ctx.group.id:
        raise Refusal("That is no longer there, or belongs to another group.")
    return link


def ask(turn: Turn, channel: str, name: str) -> None:
    """Asks to report to the group in that channel. If that group has asked to report to this one, it accepts."""
    other = turn.db.exec(select(Group).filter_by(channel=channel)).first()
    if other is None or other.id == turn.group.id:
        raise Refusal(
            f"#[{channel}] is {'this group itself' if other else 'not a group'}. "
            f"Name the channel of the group above this one."
        )
    if request := next((link for link in downward(turn, LinkState.ASKED) if link.group_id == other.id), None):
        accept(turn, request, name)
        return
    _require_room_above(turn, context_of(turn, other.id))
    for earlier in turn.store.all(Link, state=LinkState.ASKED):
        _end(turn, earlier, LinkState.REPLACED)
    link = turn.store.add(Link(above_id=other.id, name=" ".join(name.split())[:60], asked_by=turn.actor.user))
    turn.journal.record("link.asked", above=channel)
    upper = turn.across(other.id)
    upper.journal.record("link.requested", below=turn.channel, by=turn.actor.user)
    upper.cards.post("link", link.id)
    turn.messages.tell(f"Asked. Nothing is shared until a coordinator in #[{channel}] agrees.")


def _require_room_above(lower: Context, upper: Context) -> None:
    if link := upward(lower):
        channel = context_of(lower, link.above_id).group.channel
        raise Refusal(f"That group already reports to #[{channel}]. `/macs unlink` ends that.")
    if lower.plan.statewide and "macs" in upper.plan.activities:
        raise Refusal(
            f"{lower.plan.title} is the top. The group below asks first, with `/macs link #[{lower.group.channel}]`."
        )
    group_id: int | None = upper.group.id
    while group_id:
        if group_id == lower.group.id:
            raise Refusal("That would make a circle: the other group already reports to this one.")
        group_id = above(context_of(lower, group_id))


def accept(turn: Turn, link: Link, typed_area: str = "") -> None:
    """Accepts a request to link. With an area, the lower group speaks here as that area's GACC."""
    _require_asked(link)
    lower = turn.across(link.group_id)
    _require_room_above(lower, turn)
    area = turn.plan.area(typed_area or link.name) if len(turn.plan.areas) > 1 and typed_area != "-" else None
    if area and any(other.area == area.name for other in downward(turn)):
        raise Refusal(f"Another group is already linked as {area.title}.")
    name = area.title if area else link.name or lower.plan.title
    taken = turn.roster.find(name) if not area else None
    is_doubled = taken or any(other.name == name for other in downward(turn))
    link.name, link.area = f"{name} (group {link.group_id})" if is_doubled else name, area.name if area else ""
    link.state, link.answered_by = LinkState.LINKED, turn.actor.user
    turn.journal.record("link.made", below=lower.channel, name=link.name)
    lower.journal.record("link.made", above=turn.channel, name=link.name, by=turn.actor.user)
    turn.cards.retire("link", link.id)
    lower.messages.say(
        f"Linked: this group now reports to #[{turn.channel}] as {link.name}. "
        f"Figures and adopted lists go up, and decisions come down."
    )
    turn.publish(events.LinkMade(link.id))


def decline(turn: Turn, link: Link) -> None:
    _require_asked(link)
    link.answered_by = turn.actor.user
    _end(turn, link, LinkState.DECLINED)


def _require_asked(link: Link) -> None:
    if link.state != LinkState.ASKED:
        raise Refusal(f"That request is already {link.state}.")


def unlink(turn: Turn, channel: str = "") -> None:
    """Ends a link, from either side. With no channel, it is the link to the group above."""
    ours = [
        (link, link.above_id) for link in turn.store.all(Link, col(Link.state).in_((LinkState.ASKED, LinkState.LINKED)))
    ]
    theirs = [(link, link.group_id) for link in downward(turn)] if channel else []
    found = [link for link, other in (*ours, *theirs) if channel in ("", context_of(turn, other).group.channel)]
    if not found:
        raise Refusal("There is no such link. `/macs link` shows this group's links.")
    _end(turn, found[0], LinkState.ENDED)


def _end(turn: Turn, link: Link, state: LinkState) -> None:
    was_linked, link.state = link.state == LinkState.LINKED, state
    is_lower = link.group_id == turn.group.id
    other = turn.across(link.above_id if is_lower else link.group_id)
    lower, upper = (turn, other) if is_lower else (other, turn)
    upper.cards.retire("link", link.id)
    for side in (lower, upper):
        side.journal.record(f"link.{state}", below=lower.channel, above=upper.channel, by=turn.actor.user)
        if was_linked or (side is lower and state == LinkState.DECLINED):
            side.messages.say(
                f"The link from #[{lower.channel}] to #[{upper.channel}] was {state} by {at(turn.actor.user)}."
            )
    if was_linked:
        upper.publish(events.LinkEnded(link.id))
