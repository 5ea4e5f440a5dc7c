"""The only work done before Slack has its answer: opening a form, and checking one."""

from bot.errors import Refusal
from bot.runtime.access import Actor
from bot.runtime.context import Context
from bot.runtime.dispatch import commands, dispatch, group_for
from bot.runtime.display import People
from bot.runtime.incoming import ButtonTap, FormSubmission, SlashCommand
from bot.runtime.services import Services
from bot.runtime.turn import Turn
from bot.ui.blocks import RUN
from bot.ui.forms import modal
from bot.ui.layout import Json


class _Undone(Exception):
    pass


def form_asked_by(services: Services, event: SlashCommand | ButtonTap) -> Json | None:
    """The modal that this command or tap opens, if any."""
    if isinstance(event, ButtonTap) and event.action != RUN:
        name, value, command = event.action, event.value, None
    else:
        found = commands.find(services.routes, event.text if isinstance(event, SlashCommand) else event.value)
        if found is None or not found[0].opens_form(found[1]):
            return None
        name, value, command = found[0].form, found[1], found[0]
    if name not in services.routes.forms:
        return None
    with services.database.reading() as db:
        group = group_for(db, event, lock=False)
        ctx = Context(services, db, group, Actor(event.user, event.team))
        if command and not ctx.access.may(command.who):
            return None  # its turn will refuse it
        route = services.routes.forms[name]
        ctx.access.require(route.who)
        return modal(name, route.run(ctx, value), group.id if group else None, event.channel)


def fault_in(services: Services, answers: FormSubmission) -> dict[str, str] | None:
    """Dry-runs a submission. Returns any refusal by field key, so that the form stays open with what was typed."""
    try:
        with services.database.writing() as db:
            dispatch(Turn(services, db, group_for(db, answers, lock=True), answers))
            raise _Undone
    except _Undone:
        return None
    except Refusal as refusal:
        field = refusal.field if refusal.field in answers.values else next(iter(answers.values), None)
        with services.database.reading() as db:
            return {field: People(db).with_names(refusal.why)} if field else None
