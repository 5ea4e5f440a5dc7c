"""The floor: the least that a Bolt app can do and lose nothing. It stores an event, acknowledges it and reacts.

It runs behind the same server as the bot, with the same settings, so that a ratio shows only what the bot adds.
"""

import os
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor

import waitress
from slack_bolt import App
from slack_bolt.adapter.wsgi import SlackRequestHandler
from slack_sdk import WebClient


def main():
    events = sqlite3.connect("floor.db", isolation_level=None, check_same_thread=False)
    for statement in ("PRAGMA journal_mode=WAL", "PRAGMA synchronous=FULL", "CREATE TABLE event (id UNIQUE, payload)"):
        events.execute(statement)
    one_at_a_time = threading.Lock()

    def keep(request, next):
        with one_at_a_time:
            events.execute("INSERT OR IGNORE INTO event VALUES (?, ?)", (request.body["event_id"], request.raw_body))
        next()

    def check_mark(message, client):
        client.reactions_add(name="white_check_mark", channel=message["channel"], timestamp=message["ts"])

    slack = WebClient(os.environ["SLACK_BOT_TOKEN"], os.environ["SLACK_API_URL"])
    app = App(client=slack, listener_executor=ThreadPoolExecutor(24))
    app.middleware(keep)
    app.event("message")(check_mark)
    limits = {"threads": 32, "connection_limit": 900, "asyncore_use_poll": True}
    waitress.serve(SlackRequestHandler(app), host="127.0.0.1", port=int(os.environ["PORT"]), **limits)


if __name__ == "__main__":
    main()
