"""Documents that are issued automatically, and copies of those that are already issued."""

from sqlmodel import col

from bot import events
from bot.errors import Refusal
from bot.runtime.context import Context
from bot.runtime.turn import Turn
from bot.store.tables.call import Call, PriorityList
from bot.store.tables.foundation import Document
from bot.ui.wording import plain_wording
from bot.workflows import distribution, filing, priorities, resource_status
from bot.workflows.paperwork import resources, tables

MOST_IN_A_COPY = 15
_NOT_YET = {
    "429": "No list is adopted yet. The 429 is issued with it; a coordinator proposes one with `/macs 430`.",
    "430": "No list is adopted yet. A coordinator proposes one with `/macs 430`.",
    "minutes": "No call has ended yet, so there are no minutes.",
    "briefing": "No briefing is issued yet. A coordinator posts one with `/macs brief`.",
}


def last_issued(ctx: Context, template: str) -> Document:
    """An issued form never changes, so a request for it gets the same one again."""
    if document := ctx.store.latest(Document, ~col(Document.name).contains("-draft-"), template=template):
        return document
    raise Refusal(_NOT_YET[template])


def publish_the_list(turn: Turn, event: events.PrioritiesAdopted) -> None:
    decided = turn.store.get(PriorityList, event.list)
    card, documents = turn.store.card("430", decided.id), [turn.store.get(Document, each) for each in event.documents]
    turn.messages.attach(tables.issue(turn), under=card)
    text = plain_wording(
        "priorities_copy",
        ranking=[(line, priorities.comment_on(line)) for line in decided.ranking[:MOST_IN_A_COPY]],
        more=len(decided.ranking[MOST_IN_A_COPY:]),
    )
    form = next(each for each in documents if each.template == "430")
    distribution.send(
        turn, "430", f"Incident priorities (MACS 430), adopted {turn.time.format(turn.now)}", text, form, card
    )


def publish_the_minutes(turn: Turn, event: events.MinutesPosted) -> None:
    call, minutes = turn.store.get(Call, event.call), event.minutes
    card = turn.cards.post("packet", call.id)
    turn.cards.retire("packet", call.id)
    document = filing.issue(turn, "minutes", "pdf", "minutes", minutes | {"approved": filing.approval(turn)})
    turn.messages.attach(document, under=card)
    if resources.figures_of(resource_status.standings(turn)):
        turn.messages.attach(resources.issue_405(turn), under=card)
    title = f"Minutes of the {minutes['title']}, {minutes['opened']}"
    distribution.send(turn, "minutes", title, plain_wording("minutes_copy", **minutes), document, card)
