"""Finds the route for an inbox event, checks its permission and runs it."""

from sqlmodel import Session

from bot.errors import Refusal
from bot.runtime.access import Actor
from bot.runtime.dispatch import commands, replies
from bot.runtime.incoming import ButtonTap, ChatMessage, FormSubmission, InboxEvent, SlashCommand, SystemEvent
from bot.runtime.system_events import HomeUsed, Refused
from bot.runtime.turn import Turn
from bot.store import lookup
from bot.store.tables.foundation import Group
from bot.ui.blocks import RUN

_OUTDATED = "That is from an older version of the bot. `/macs help` lists what you can do."


def group_for(db: Session, event: InboxEvent, *, lock: bool) -> Group | None:
    """The group that an event belongs to. With `lock`, other processes wait for it until the transaction ends."""
    group_id = event.group_id
    if isinstance(event, ChatMessage) and event.direct and (card := replies.card_in_dm(db, event)):
        group_id = card.group_id
    find = lookup.locked if lock else lookup.newest
    return find(db, Group, id=group_id) if group_id else find(db, Group, channel=event.channel)


def dispatch(turn: Turn) -> None:
    match event := turn.event:
        case SlashCommand():
            commands.run(turn, event.text, form_opened=True)
        case ButtonTap() if event.action == RUN:
            commands.run(turn, event.value, form_opened=True)
        case ButtonTap():
            _tap(turn, event)
        case FormSubmission():
            _submit(turn, event)
        case ChatMessage():
            replies.handle(turn, event)
        case SystemEvent():
            _publish(turn, event)
    _finish(turn)


def refuse(turn: Turn, refusal: Refusal) -> None:
    """Tells the actor why they were refused. It runs in a new turn, after the refused one was rolled back."""
    turn.messages.tell(refusal.why, refusal.buttons)
    if isinstance(turn.event, FormSubmission) and any(turn.event.values.values()):
        typed = [value for values in turn.event.values.values() for value in values]
        turn.messages.tell("Your form held: " + " · ".join(typed))
    if isinstance(turn.event, ChatMessage):
        replies.refused(turn, turn.event)
    _finish(turn)


def _finish(turn: Turn) -> None:
    if isinstance(turn.event, ButtonTap | FormSubmission) and not turn.event.channel:
        turn.publish(HomeUsed())
    turn.finish()


def _tap(turn: Turn, tap: ButtonTap) -> None:
    routes = turn.services.routes
    if tap.action in routes.forms:
        return  # opened, or refused, before Slack had its answer
    if tap.action not in routes.buttons:
        raise Refusal(_OUTDATED)
    turn.access.require(routes.buttons[tap.action].who)
    routes.buttons[tap.action].run(turn, tap.value)


def _submit(turn: Turn, answers: FormSubmission) -> None:
    routes = turn.services.routes
    if answers.form not in routes.submissions:
        raise Refusal(_OUTDATED)
    turn.access.require(routes.forms[answers.form].who)
    routes.submissions[answers.form](turn, answers)
    if not turn.messages.answered:
        turn.messages.tell("Recorded.")


def _publish(turn: Turn, stored: SystemEvent) -> None:
    if stored.name == Refused.name:
        raise Refusal(Refused.from_details(stored.details).why, buttons=stored.buttons)
    turn.actor = Actor(stored.user, stored.team, stored.entered_for)
    turn.publish(turn.services.routes.decode(stored.name, stored.details))
