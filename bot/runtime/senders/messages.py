"""Reactions, private answers, App Home and names."""

from contextlib import suppress

from bot.runtime import outgoing
from bot.runtime.senders.transport import Transport
from bot.runtime.slack_api import Declined
from bot.store.tables.foundation import Outgoing, Person
from bot.ui.blocks import Message
from bot.ui.layout import lay_out, without_table

ABSENT = ("not_in_channel", "channel_not_found")
INVITE = "I am not in this channel, so I cannot post here. Type `/invite @macsbot`, and I will carry on."


def react(transport: Transport, rows: list[Outgoing]) -> None:
    (row,) = rows
    body = outgoing.REACTION.body(row)
    method = "reactions.add" if body["on"] else "reactions.remove"
    try:
        transport.slack.call(method, channel=row.channel, timestamp=body["ts"], name=body["name"])
    except Declined as declined:
        if declined.error not in ("already_reacted", "no_reaction", "message_not_found"):
            raise


def send_private(transport: Transport, rows: list[Outgoing]) -> None:
    """Sends an ephemeral message where its reader spoke. Failing that it uses the response URL, and then a DM."""
    (row,) = rows
    body = outgoing.PRIVATE.body(row)
    message, response_url = body["message"], body["response_url"]
    if row.channel:
        try:
            transport.send(
                "chat.postEphemeral", message, channel=row.channel, user=row.cause, thread_ts=body["thread_ts"]
            )
            return
        except Declined as declined:
            if response_url:
                is_absent = declined.error in ABSENT and not row.channel.startswith("D")
                hint = [lay_out(Message(INVITE), None)["blocks"][0] | {"block_id": "invite"}] if is_absent else []
                blocks = without_table(message["blocks"])[:49] + hint
                with suppress(Declined):  # it lasts half an hour
                    transport.slack.respond(response_url, message | {"blocks": blocks})
                    return
    transport.send("chat.postMessage", message, channel=transport.direct_channel(row.cause))


def publish_home(transport: Transport, rows: list[Outgoing]) -> None:
    """Only the newest of a person's waiting pages is sent."""
    body = outgoing.HOME.body(rows[-1])
    transport.slack.call("views.publish", user_id=body["user"], view={"type": "home", "blocks": body["blocks"]})


def look_up_name(transport: Transport, rows: list[Outgoing]) -> None:
    user = outgoing.PERSON.body(rows[0])["user"]
    try:
        found = transport.slack.call("users.info", user=user).get("user", {})
    except Declined:
        return  # a form then prints the id
    profile = found.get("profile") or {}
    if name := profile.get("real_name") or found.get("real_name") or profile.get("display_name") or found.get("name"):
        with transport.services.database.writing() as db:
            db.merge(Person(id=user, name=name))
