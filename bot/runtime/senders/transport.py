"""What every sender needs: Slack, the database, and a way back to the inbox."""

from collections.abc import Callable
from dataclasses import dataclass

from sqlmodel import select, update

from bot.runtime import outgoing
from bot.runtime.incoming import InboxEvent
from bot.runtime.pacing import Pace
from bot.runtime.services import Services
from bot.runtime.slack_api import Declined, SlackApi, Wait
from bot.store.tables.foundation import Card, Document, OutboxState, Outgoing
from bot.ui.layout import Json, without_table


class Superseded(Exception):
    """Another process has changed this row since we read it."""


@dataclass(frozen=True)
class Transport:
    """`report` puts an event in the inbox, `wake` has a queue handled, and `catch_up` rereads the cards' threads."""

    services: Services
    slack: SlackApi
    pace: Pace
    report: Callable[[InboxEvent], None]
    wake: Callable[[str], None]
    catch_up: Callable[[], None]
    render: Callable[[Document], bytes]

    def send(self, method: str, message: Json, **arguments: object) -> Json:
        """Sends a message, as text where the workspace refuses its table."""
        try:
            return self.slack.call(method, **message, **arguments)
        except Declined as declined:
            if declined.error != "invalid_blocks" or all(block["type"] != "table" for block in message["blocks"]):
                raise
        return self.slack.call(method, **message | {"blocks": without_table(message["blocks"])}, **arguments)

    def place(self, row: Outgoing) -> tuple[str, str]:
        """The channel and thread that a row goes to. Raises `Wait` if it goes under a card that is not posted yet."""
        body = outgoing.body_of(row)
        if user := body.get("to"):
            return self.direct_channel(user), ""
        if not (under := body.get("under")):
            return row.channel, ""
        with self.services.database.reading() as db:
            card = db.get_one(Card, under)
            if card.thread_ts or card.ts:
                return card.channel, card.thread_ts or card.ts
            coming = db.exec(
                select(Outgoing).filter_by(state=OutboxState.WAITING, kind=outgoing.POST, group_id=row.group_id)
            )
            if any(outgoing.POST.body(each).get("card") == card.id for each in coming):
                raise Wait(self.pace.first_retry)
        raise Declined("card_not_posted")

    def direct_channel(self, user: str) -> str:
        return str(self.slack.call("conversations.open", users=user)["channel"]["id"])

    def save(self, row: Outgoing, **fields: object) -> None:
        """Saves progress on a row, for whoever sends it after a crash. Raises `Superseded` if the lease was lost."""
        as_read = update(Outgoing).filter_by(id=row.id, state=OutboxState.WAITING, in_doubt_since=row.in_doubt_since)
        with self.services.database.transaction() as connection:
            if not connection.execute(as_read.values(fields)).rowcount:
                raise Superseded
        row.sqlmodel_update(fields)
