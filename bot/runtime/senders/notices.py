"""Email, paging and SMS, through Apprise."""

import tempfile
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from bot.runtime import outgoing
from bot.runtime.senders.transport import Transport
from bot.runtime.slack_api import Declined, Unreachable
from bot.store.tables.foundation import Document, Outgoing


def notify(transport: Transport, rows: list[Outgoing]) -> None:
    import apprise  # large, and most days nobody is paged

    (row,) = rows
    body = outgoing.NOTICE.body(row)
    sender = apprise.Apprise()
    if not sender.add(_address(transport, row)):
        raise Declined("Apprise does not understand the operator's URL")
    with transport.services.database.reading() as db:
        documents = [db.get_one(Document, each) for each in body.get("documents", ())]
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, Path(document.name).name) for document in documents]
        for path, document in zip(paths, documents, strict=True):
            path.write_bytes(transport.render(document))
        title = " ".join(body["title"].split())
        attached = [str(path) for path in paths] or None
        if not sender.notify(body["text"], title, body_format=apprise.NotifyFormat.TEXT, attach=attached):
            raise Unreachable("the service did not accept it")


def _address(transport: Transport, row: Outgoing) -> str:
    settings, body = transport.services.settings, outgoing.NOTICE.body(row)
    if "email" not in body:
        urls = settings.macs_notices.get(row.channel, [])
        if body["address"] >= len(urls):
            raise Declined("its URL is no longer in MACS_NOTICES")
        return urls[body["address"]].get_secret_value()
    if settings.macs_mail_url is None:
        raise Declined("MACS_MAIL_URL is not set")
    server = urlsplit(settings.macs_mail_url.get_secret_value())
    query = dict(parse_qsl(server.query)) | {"to": body["email"], "format": "text"}
    return server._replace(query=urlencode(query, quote_via=quote)).geturl()
