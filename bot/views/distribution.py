"""The distribution list, and the card that shows what arrived."""

from typing import Any

from bot.runtime.context import Context
from bot.runtime.routes import Routes
from bot.store.tables.daily import Mailing, Recipient
from bot.store.tables.foundation import OutboxState
from bot.ui.blocks import Block, Button, Buttons, Message, Note, Section
from bot.ui.text import bold, labeled, lines
from bot.workflows import delivery, distribution
from bot.workflows.distribution import shown
from core.names import counted, listed
from core.reading.addresses import PAPERS

routes = Routes()
_MOST_WITH_BUTTONS = 30


@routes.card("mailing")
def card(ctx: Context, mailing_id: int) -> Message:
    mailing = ctx.store.get(Mailing, mailing_id)
    deliveries = distribution.deliveries_by_address(ctx, mailing)
    arrived = [address for address, row in deliveries.items() if row.state == OutboxState.SENT]
    waiting = [address for address, row in deliveries.items() if row.state == OutboxState.WAITING]
    failed: dict[str, list[str]] = {}
    for address, row in deliveries.items():
        if row.state == OutboxState.FAILED:
            failed.setdefault(delivery.cause_of(row), []).append(address)
    buttons = [distribution.retry_button(mailing)] if failed else []
    failed |= {distribution.NOT_LINKED: list(mailing.withheld)} if mailing.withheld else {}
    title = f"Distribution: {len(arrived)} of {len(deliveries) + len(mailing.withheld)} delivered."
    standing = [
        bold(title) + f" {mailing.title}.",
        *(labeled("Not delivered", f"{listed(map(shown, addresses))}: {why}.") for why, addresses in failed.items()),
        labeled("On its way", listed(map(shown, waiting))),
        labeled("Delivered", listed(map(shown, arrived))),
    ]
    by_mail = "An email counts as delivered once the mail server accepts it." * any("@" in each for each in arrived)
    return Message(title, [Section(lines(standing)), Buttons(buttons), Note(by_mail)])


def the_list(ctx: Context) -> Message:
    recipients = ctx.store.all(Recipient)
    title = f"Distribution list: {counted(len(recipients), 'address', 'addresses')}."
    rows = [f"{shown(each.address)} gets {listed(PAPERS[paper] for paper in each.papers)}." for each in recipients]
    blocks: list[Block] = [Section(bold(title))]
    if ctx.access.coordinates and len(rows) <= _MOST_WITH_BUTTONS:
        removes = (Button("Remove", "distribution.remove", each.id) for each in recipients)
        blocks += map(Section, rows, removes)
    else:
        blocks.append(Section(lines(rows)))
    if ctx.services.settings.macs_mail_url is None and any("@" in each.address for each in recipients):
        blocks.append(Section(bold("No email can be sent yet.") + " The operator must set MACS_MAIL_URL."))
    how = "`/macs distribution add #channel` adds a channel. Invite me to it, or I cannot post there."
    blocks += [Note(how), Buttons([Button("Add email addresses…", "distribution.add")] * ctx.access.coordinates)]
    return Message(title, blocks, "`macsbot status --json` has the whole list.")


@routes.status
def status(ctx: Context) -> dict[str, Any]:
    return {"distribution": {each.address: list(each.papers) for each in ctx.store.all(Recipient)}}
