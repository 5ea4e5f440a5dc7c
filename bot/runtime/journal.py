"""A turn's lasting record: journal entries, and forms that are frozen when they are issued."""

from typing import Any

from pydantic_core import to_jsonable_python

from bot.runtime.cards import Cards
from bot.runtime.context import Context
from bot.runtime.repository import WritableRepository
from bot.store import journal
from bot.store.tables.foundation import Document


class Journal:
    """`recorded` is true once the turn has journaled a change, which earns the reply that caused it a check mark."""

    def __init__(self, ctx: Context, cards: Cards) -> None:
        self._ctx, self._cards = ctx, cards
        self.recorded = False

    def record(self, action: str, /, **details: Any) -> None:
        """Journals a change, and has the group's live cards redrawn."""
        self.note(action, **details)
        self.recorded = True
        self._cards.redraw()

    def note(self, action: str, /, **details: Any) -> None:
        """Journals something that changes nothing."""
        ctx = self._ctx
        user, entered_for = ctx.actor.user, ctx.actor.entered_for
        seat = ", ".join(ctx.roster.seats_of(user)) if user else ""
        journal.append(ctx.db, ctx.group, ctx.now, action, details, user=user, seat=seat, entered_for=entered_for)

    def issue(self, name: str, template: str, data: dict[str, Any]) -> Document:
        """Freezes a form's data with the journal's head. The extension of `name` is the format it is rendered in."""
        ctx = self._ctx
        self.record("document.issued", name=name)
        issue = {
            "exercise": ctx.services.exercise,
            "at": f"{ctx.time.local():%m/%d/%Y %H%M %Z}",
            "head": ctx.group.journal_head,
            "group": ctx.plan.title,
        }
        frozen = self._with_names(to_jsonable_python(data)) | {"issue": issue}
        document = Document(name=name, template=template, issued=ctx.now, data=frozen)
        return WritableRepository(ctx.db, ctx.group.id).add(document)

    def _with_names(self, node: Any) -> Any:
        if isinstance(node, dict):
            return {key: self._with_names(value) for key, value in node.items()}
        if isinstance(node, list):
            return [self._with_names(value) for value in node]
        return self._ctx.people.with_names(node) if isinstance(node, str) else node
