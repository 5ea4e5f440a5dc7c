"""Publishing a person's App Home tab when they open or use it."""

from bot.events import Event
from bot.runtime import outgoing
from bot.runtime.access import ANYWHERE
from bot.runtime.routes import Routes
from bot.runtime.system_events import HomeOpened, HomeUsed
from bot.runtime.turn import Turn
from bot.views import home

routes = Routes()


def publish_when_opened(turn: Turn, event: HomeOpened) -> None:
    # Slack sends the same event for the Messages tab.
    if event.tab == "home":
        publish(turn, event)


def publish(turn: Turn, event: Event) -> None:
    user = turn.actor.user
    turn.outbox.enqueue(outgoing.HOME, f"home:{user}", outgoing.HomeBody(user=user, blocks=home.page(turn)))


@routes.button("home.refresh", ANYWHERE)
def refresh(turn: Turn, value: str) -> None:
    publish(turn, HomeUsed())
