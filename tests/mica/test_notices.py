import email
import email.policy
import socket
from dataclasses import replace

import pytest
from aiosmtpd.controller import Controller

from bot.runtime.pacing import BRISK
from tests.mica.support import County


class Mailbox:
    def __init__(self):
        self.messages, self.refusals = [], 0

    async def handle_DATA(self, server, session, envelope):
        if self.refusals:
            self.refusals -= 1
            return "451 try again later"
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def mailbox():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    box = Mailbox()
    box.url = (
        f"mailto://example.org:{port}?smtp=127.0.0.1&from=ecc@example.org&to=duty@example.org&mode=insecure&format=text"
    )
    server = Controller(box, hostname="127.0.0.1", port=port)
    server.start()
    yield box
    server.stop()


def test_notices_reach_a_mail_server_after_a_failure(make_stage, mailbox):
    mailbox.refusals = 1
    county = County(make_stage(macs_notices={"C0CHIEFS": [mailbox.url]})).activated()
    (notice,) = mailbox.messages
    assert notice["Subject"] == "MICA activated: Level 2, Flooding"
    assert "Division 71 Georgetown and Division 73 Garden Valley" in notice.get_content()
    assert "mailto notice 1: sent" in county.board.text
    county.adopts("/mica end")
    assert "Resume normal operations" in mailbox.messages[1].get_content()
    assert "mailto notice 1: sent" in county.card("Notices").text


def test_a_failed_notice_is_shown_holds_nothing_up_and_can_be_sent_again(make_stage, mailbox):
    mailbox.refusals = 1_000
    pace = replace(BRISK, longest_retry=0.005)  # all 15 tries, without the waits between them
    county = County(make_stage(macs_notices={"C0CHIEFS": [mailbox.url]}, pace=pace)).activated()
    assert county.mica["level"] == 2
    assert "mailto notice 1: FAILED" in county.board.text
    assert "example.org" not in county.board.text
    mailbox.refusals = 0
    county.ecc.taps(county.board, "Send again")
    assert (len(mailbox.messages), "notice 1: sent" in county.board.text) == (1, True)


def test_the_card_says_when_no_address_is_set(county):
    assert "NOT SENT. No notice address is set" in county.activated().board.text


def test_the_checklist_follows_the_board(storm):
    assert "☐ Assign tactical nets: needed for 71 and 73" in storm.board.text
    storm.dispatches(
        *(f"area {n} sup C{n}00, staging Station {n}, icp Station {n}, net Tac 5, cad {n}" for n in (71, 73))
    )
    storm.ecc.taps(storm.board, "It has been read")
    assert storm.board.text.count("☐") == 1
    storm.ecc.runs("/rollcall end")
    assert "Every activation step is done" in storm.board.text
