"""Rendering and uploading documents."""

import json
import time

from bot.runtime import outgoing
from bot.runtime.senders.transport import Transport
from bot.runtime.slack_api import Declined
from bot.store.tables.foundation import Document, Outgoing


def upload(transport: Transport, rows: list[Outgoing]) -> None:
    """Three calls. The file's id is kept before the last, which Slack takes only once, so no file shows twice."""
    (row,) = rows
    body = outgoing.FILE.body(row)
    channel, thread_ts = transport.place(row)
    with transport.services.database.reading() as db:
        document = db.get_one(Document, body["document"])
    if "file" in body and _finish_earlier(transport, body["file"], document, channel, thread_ts):
        return
    content = transport.render(document)
    slot = transport.slack.call("files.getUploadURLExternal", filename=document.name, length=len(content))
    transport.slack.send_bytes(slot["upload_url"], content)
    transport.save(row, body=body | {"file": slot["file_id"]})
    _share(transport, slot["file_id"], document, channel, thread_ts)


def _share(transport: Transport, file_id: str, document: Document, channel: str, thread_ts: str) -> None:
    files = json.dumps([{"id": file_id, "title": document.name}])
    transport.slack.call("files.completeUploadExternal", files=files, channel_id=channel, thread_ts=thread_ts)


def _finish_earlier(transport: Transport, file_id: str, document: Document, channel: str, thread_ts: str) -> bool:
    """A shared file shows late, so a refusal to share it again gets a second look."""
    if _is_shared(transport, file_id):
        return True
    try:
        _share(transport, file_id, document, channel, thread_ts)
    except Declined:
        time.sleep(transport.pace.doubt)
        return _is_shared(transport, file_id)
    return True


def _is_shared(transport: Transport, file_id: str) -> bool:
    try:
        file = transport.slack.call("files.info", file=file_id)["file"]
    except Declined:
        return False
    return any(file.get(key) for key in ("shares", "channels", "groups", "ims"))
