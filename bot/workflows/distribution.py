"""The group's list of channels and email addresses, and sending papers to it."""

from dataclasses import dataclass
from datetime import timedelta

from sqlmodel import select

from bot.errors import Refusal
from bot.events import Event
from bot.runtime.context import Context
from bot.runtime.outgoing import update_body
from bot.runtime.turn import Turn
from bot.store.tables.daily import Mailing, Recipient
from bot.store.tables.foundation import Card, Document, Group, OutboxState, Outgoing
from bot.ui.blocks import Button
from bot.ui.text import clip
from bot.workflows import delivery, links
from core.names import listed
from core.reading.addresses import PAPERS, Addresses

MOST_RECIPIENTS = 100
CHECK_AFTER = timedelta(minutes=2)
NOT_LINKED = "it is another group's channel, and the two are not linked"


@dataclass(frozen=True)
class MailingCheck(Event):
    """Timer: see whether every delivery of a mailing has finished."""

    name = "mailing.check"
    mailing: int


@dataclass(frozen=True)
class MailingExpired(Event):
    """Timer: stop updating a mailing's card."""

    name = "mailing.over"
    mailing: int


def shown(address: str) -> str:
    return address if "@" in address else f"#[{address}]"


def _is_foreign(ctx: Context, address: str) -> bool:
    other = ctx.db.exec(select(Group).filter_by(channel=address)).first()
    return other is not None and other.id not in (links.above(ctx), *links.below(ctx))


def _require_clear(given: Addresses) -> None:
    if given.unclear:
        raise Refusal(
            f"“{clip(given.unclear[0], 80)}” is no channel, nor an address that I can mail, so the list is unchanged. "
            "Write one as ops@example.gov, or pick a channel from Slack's list after typing #."
        )
    if not given.found:
        raise Refusal("Name a channel or an email address, as in `/macs distribution add #channel ops@example.gov`.")


def add(turn: Turn, given: Addresses) -> None:
    """An address that is already on the list gets the papers that are named now."""
    _require_clear(given)
    papers = given.papers or tuple(PAPERS)
    for address in given.found:
        if address == turn.channel:
            raise Refusal("This channel gets every paper already.")
        if _is_foreign(turn, address):
            raise Refusal(f"{shown(address)} cannot be added: {NOT_LINKED}. `/macs link` joins them.")
        turn.store.remove(Recipient, address=address)
        turn.store.add(Recipient(address=address, papers=papers))
    if len(turn.store.all(Recipient)) > MOST_RECIPIENTS:
        raise Refusal(f"The list holds {MOST_RECIPIENTS} addresses. For more, add one mailing list's address.")
    turn.journal.record("distribution.added", addresses=given.found, papers=papers)


def remove(turn: Turn, given: Addresses) -> None:
    _require_clear(given)
    for address in given.found:
        if not turn.store.remove(Recipient, address=address):
            raise Refusal(f"{shown(address)} is not on the list, so nothing was removed.")
    turn.journal.record("distribution.removed", addresses=given.found)


def send(cause: Turn, paper: str, title: str, text: str, document: Document, under: Card | None) -> None:
    """Sends a paper to those who get it, and posts a card that shows what arrived."""
    addresses = [each.address for each in cause.store.all(Recipient) if paper in each.papers]
    if not addresses:
        return
    # The bot sends it, so a channel that refuses it must not be reported to whoever tapped last.
    turn = cause.across(cause.group.id)
    withheld = tuple(address for address in addresses if _is_foreign(turn, address))
    mailing = turn.store.add(Mailing(title=title, withheld=withheld, sent=turn.now))
    tag, heading = _tag(mailing), f"{'EXERCISE ' * turn.services.exercise}From {turn.plan.title}: {title}"
    turn.cards.post("mailing", mailing.id, under=under)
    for address in addresses:
        if "@" in address:
            turn.messages.email(address, heading, f"{text}\n\nAttached: {document.name}", [document], tag=tag)
        elif address not in withheld:
            turn.messages.say(f"{heading}\n{turn.people.with_names(text)}", channel=address, tag=tag, label=address)
            turn.messages.attach(document, channel=address, tag=tag, label=address)
    turn.journal.record("distribution.sent", name=document.name, addresses=addresses, withheld=withheld)
    _check_later(turn, mailing)


def _tag(mailing: Mailing) -> str:
    return f"mailing:{mailing.id}"


def deliveries_by_address(ctx: Context, mailing: Mailing) -> dict[str, Outgoing]:
    """Each address's outbox row. A channel gets both a message and a file, so this is whichever did worse."""
    rank = {OutboxState.SENT: 0, OutboxState.WAITING: 1, OutboxState.FAILED: 2}
    found: dict[str, Outgoing] = {}
    for row in ctx.store.deliveries(_tag(mailing)):
        found[row.label] = max(found.get(row.label, row), row, key=lambda each: rank[each.state])
    return found


def retry(turn: Turn, mailing: Mailing) -> None:
    """Only what failed is sent again, and only to those still on the list."""
    on_list = {each.address for each in turn.store.all(Recipient)}
    failed = [row for row in turn.store.deliveries(_tag(mailing)) if row.state == OutboxState.FAILED]
    rows = [row for row in failed if row.label in on_list and not _is_foreign(turn, row.label)]
    if not rows:
        raise Refusal("Nothing is left to send: it has arrived, is on its way, or its address is off the list.")
    for row in rows:
        row.state, row.tries, row.error = OutboxState.WAITING, 0, ""
        update_body(row, {"discarded": False})
    for card in turn.store.all(Card, kind="mailing", subject_id=mailing.id):
        card.live = True
    addresses = list(dict.fromkeys(row.label for row in rows))
    turn.journal.record("distribution.retried", title=mailing.title, addresses=addresses)
    turn.messages.tell(f"Sending it again to {listed(map(shown, addresses))}.")
    _check_later(turn, mailing)


def retry_button(mailing: Mailing) -> Button:
    return Button("Try again", "mailing.retry", mailing.id, "primary")


def _check_later(turn: Turn, mailing: Mailing) -> None:
    turn.timers.set(MailingCheck(mailing.id), turn.now + CHECK_AFTER, subject=mailing.id)
    # `/macs unsent retry` may yet change what a card shows, so one with a failure stays live for a day.
    turn.timers.set(MailingExpired(mailing.id), turn.now + timedelta(days=1), subject=mailing.id)


def check_mailing(turn: Turn, event: MailingCheck) -> None:
    """DMs the coordinators about what did not arrive, since the mailing's card is easy to miss in a thread."""
    mailing = turn.store.get(Mailing, event.mailing)
    rows = deliveries_by_address(turn, mailing)
    if any(row.state == OutboxState.WAITING for row in rows.values()):
        turn.timers.set(
            MailingCheck(mailing.id), turn.now + max(CHECK_AFTER, turn.now - mailing.sent), subject=mailing.id
        )
        return
    missed = [
        f"{shown(address)} ({delivery.cause_of(row)})"
        for address, row in rows.items()
        if row.state == OutboxState.FAILED
    ]
    buttons = [retry_button(mailing)] if missed else []
    if not missed:
        turn.cards.retire("mailing", mailing.id)
        turn.timers.cancel(MailingExpired, mailing.id)
    if missed := [*missed, *(f"{shown(address)} ({NOT_LINKED})" for address in mailing.withheld)]:
        for user in turn.roster.holders(*turn.roster.coordinating):
            turn.messages.dm(
                user, f"From #[{turn.channel}], “{mailing.title}” did not reach {listed(missed)}.", buttons
            )


def retire_mailing(turn: Turn, event: MailingExpired) -> None:
    turn.cards.retire("mailing", event.mailing)
