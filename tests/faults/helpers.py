"""What the fault tests share."""

from contextlib import contextmanager

from sqlmodel import select

from bot.store.tables.foundation import Entry


def figures(room):
    """Each agency's assigned and available count of each kind."""
    rows = room.status["resources"]
    return {(row["agency"], row["kind"]): (row.get("assigned"), row.get("available")) for row in rows}


def rows_of(stage, model, **equal):
    with stage.bot.services.database.reading() as db:
        return db.exec(select(model).filter_by(**equal).order_by(model.id)).all()


def journal(stage):
    return [entry.action for entry in rows_of(stage, Entry)]


def calls(stage, method):
    return [call for call in stage.server.calls if call.method == method]


def once(method, *mishaps):
    """The method's next calls meet these mishaps, one each."""
    left = list(mishaps)
    return lambda called, args: left.pop(0) if called == method and left else None


@contextmanager
def hurried(stage, mishap=None):
    """Players do not wait for the bot, while Slack has that mishap."""
    stage.patient = False
    if mishap:
        stage.server.mishap = mishap
    yield
    stage.server.mishap = lambda method, args: None
    stage.patient = True
    stage.settle()


@contextmanager
def unheard(stage):
    """Nothing that people do reaches the bot. Gives the list of what Slack would have sent."""
    deliver, held = stage.client.deliver, []
    stage.client.deliver = lambda kind, payload: held.append((kind, payload)) or (200, "")
    yield held
    stage.client.deliver = deliver
