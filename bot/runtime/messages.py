"""What a turn sends: private answers, posts, DMs, files, email and pages."""

import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from bot.runtime import outgoing
from bot.runtime.context import Context
from bot.runtime.incoming import InboxEvent
from bot.runtime.outgoing import FileBody, NoticeBody, OutboxWriter, PostBody, PrivateBody
from bot.store.tables.foundation import Card, Document
from bot.ui.blocks import Button, Message, with_buttons
from bot.ui.layout import Json, lay_out


class Messages:
    """`answered` is true once the turn has sent something that its actor will see."""

    def __init__(self, ctx: Context, event: InboxEvent, outbox: OutboxWriter) -> None:
        self._ctx, self._event, self._outbox = ctx, event, outbox
        self.answered = False
        self._gathered: list[str | Message] | None = None

    def tell(self, message: str | Message, buttons: Sequence[Button] = ()) -> None:
        """Answers the actor privately, where they spoke."""
        if self._gathered is not None:
            self._gathered.append(with_buttons(message, buttons) if buttons and isinstance(message, str) else message)
            return
        if not (user := self._ctx.actor.user):
            return
        event, laid_out = self._event, self._lay_out(message, buttons)
        body = PrivateBody(message=laid_out, thread_ts=event.thread_ts, response_url=event.response_url)
        self._outbox.enqueue(outgoing.PRIVATE, f"private:{user}", body, channel=event.channel)
        self.answered = True

    @contextmanager
    def gather(self) -> Iterator[list[str | Message]]:
        """Holds back what is told inside it, and then tells the plain texts as one message, a line each.

        Anything with blocks or buttons is told first, on its own. If the block raises, nothing is told.
        """
        outer, told = self._gathered, list[str | Message]()
        self._gathered = told
        try:
            yield told
        finally:
            self._gathered = outer
        for message in told:
            if isinstance(message, Message):
                self.tell(message)
        if texts := [message for message in told if isinstance(message, str)]:
            self.tell("\n".join(texts))

    def say(
        self,
        message: str | Message,
        buttons: Sequence[Button] = (),
        *,
        under: Card | None = None,
        channel: str = "",
        tag: str = "",
        label: str = "",
    ) -> None:
        """Posts in the channel, in a card's thread, or in another `channel`. A `tag` keeps it for `deliveries`."""
        self._post(self._lay_out(message, buttons), under=under, channel=channel, tag=tag, label=label)

    def dm(self, user: str, message: str | Message, buttons: Sequence[Button] = (), *, label: str = "") -> None:
        self._post(self._lay_out(message, buttons), to=user, label=label)

    def send_card(self, card: Card, under: Card | None) -> None:
        """Queues the first post of a card that `Cards.post` has stored."""
        self._post(card, to=card.recipient, under=under)

    def attach(
        self, document: Document, *, under: Card | None = None, channel: str = "", tag: str = "", label: str = ""
    ) -> None:
        """Uploads an issued document to the channel, to a card's thread, or to another `channel`."""
        channel = under.channel if under else channel or self._ctx.group.channel
        body, label = FileBody(document=document.id, under=under.id if under else None), label or document.name
        self._outbox.enqueue(outgoing.FILE, f"file:{channel}", body, channel=channel, tag=tag, label=label)
        self.answered = True

    def notify(self, title: str, text: str, *, tag: str) -> None:
        """Pages each of the operator's notice addresses for this group. The addresses are never stored."""
        for n, url in enumerate(self._ctx.services.settings.macs_notices.get(self._ctx.group.channel, ())):
            label = f"{url.get_secret_value().partition('://')[0]} notice {n + 1}"
            self._notice(NoticeBody(address=n, title=title, text=text), tag, label)

    def email(self, address: str, title: str, text: str, documents: Sequence[Document] = (), *, tag: str) -> None:
        body = NoticeBody(email=address, documents=[each.id for each in documents], title=title, text=text)
        self._notice(body, tag, address)

    def _notice(self, body: NoticeBody, tag: str, label: str) -> None:
        body["title"], body["text"] = map(self._ctx.people.with_names, (body["title"], body["text"]))
        self._outbox.enqueue(outgoing.NOTICE, f"notice:{uuid.uuid4().hex}", body, tag=tag, label=label)

    def _post(
        self,
        content: Card | Json,
        *,
        to: str = "",
        under: Card | None = None,
        channel: str = "",
        tag: str = "",
        label: str = "",
    ) -> None:
        channel = "" if to else under.channel if under else channel or self._outbox.channel
        # Each person's thread replies have a lane of their own, so that a flood holds up only its author.
        lane = f"post:{to or channel}" + (f":{self._ctx.actor.user}" if under else "")
        body = PostBody(
            to=to, under=under.id if under else None, key=uuid.uuid4().hex, response_url=self._event.response_url
        )
        if isinstance(content, Card):
            body["card"] = content.id
        else:
            body["message"] = content
        self._outbox.enqueue(outgoing.POST, lane, body, channel=channel, tag=tag, label=label)
        self.answered = self.answered or not to

    def _lay_out(self, message: str | Message, buttons: Sequence[Button]) -> Json:
        whole = message if isinstance(message, Message) else with_buttons(message, buttons)
        return lay_out(whole, self._ctx.group.id if self._ctx.in_group else None)
