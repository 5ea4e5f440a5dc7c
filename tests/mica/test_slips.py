"""Orders that could put a unit in the wrong place, or be passed over."""

from tests.support import CHECK_MARK, QUESTION


def test_a_command_of_several_lines_is_carried_out_whole_or_not_at_all(storm):
    refusal = storm.ecc.runs("/mica report 71 Church Street\nassign 71-2 E99")
    assert ("No line was carried out" in refusal.text, storm.mica["incidents"]) == (True, ["71-1", "73-1"])
    storm.chief.mentions_bot("mica report 71 Church Street\nassign 71-2 E61")
    assert "71-2 Church Street · E61" in storm.board.text


def test_a_unit_that_is_not_where_the_sender_says_stays_there(storm):
    storm.dispatches("assign 71-1 E61")
    assert storm.dispatches("release E61 from 73-1").reactions == QUESTION
    assert "E61 is on 71-1, not at 73-1" in storm.board.thread[-1].text
    storm.dispatches("return E61 to Georgetown")
    assert storm.mica["units"]["E61"] == "staging"


def test_an_edit_that_turns_a_reply_into_an_order_moves_nothing_until_tapped(storm):
    reply = storm.chief.replies(storm.board, "assign 71-9 E61")
    reply.edit("assign 71-1 E61")
    assert storm.mica["units"]["E61"] == "staging"
    storm.chief.taps(storm.board.thread[-1], "assign 71-1 E61")
    assert (storm.mica["units"]["E61"], reply.reactions) == ("71-1", CHECK_MARK)


def test_a_chief_cannot_take_a_branchs_unit_off_a_neighbors_emergency(storm):
    storm.adopts("/mica branches")
    storm.dispatches("stage 15 WT17", "assign 73-1 WT17")
    storm.chief.replies(storm.board, "move WT17 to 71-1")
    assert (storm.mica["units"]["WT17"], "where only the officers" in storm.chief.told) == ("73-1", True)


def test_approving_a_request_for_a_named_unit_moves_it(storm):
    storm.chief.replies(storm.board, "request 71-1 from 73: E51")
    storm.ops.replies(storm.card("Request 1"), "approve")
    assert (storm.mica["units"]["E51"], storm.mica["requests"]) == ("71-1", [])


def test_a_reply_under_a_request_is_not_passed_over(storm):
    storm.chief.replies(storm.board, "request 71-1 a water tender\nrequest 71 a dozer")
    first, second = storm.cards("Request")
    storm.chief.replies(first, "release E61")
    assert "under the board" in storm.chief.told
    assert storm.ecc.replies(first, "sending WT17").reactions == QUESTION
    storm.ecc.taps(first.thread[-1], "Fill it with WT17")
    storm.ecc.replies(second, "fill 2 D2")
    assert (storm.mica["units"]["WT17"], storm.mica["units"]["D2"], storm.mica["requests"]) == ("71-1", "staging", [])


def test_closing_an_emergency_cancels_its_requests(storm):
    storm.chief.replies(storm.board, "request 71-1 a water tender\nrequest 71 sandbags")
    storm.dispatches("close 71-1")
    assert (storm.mica["requests"], "71-1 was closed" in storm.chief.dms[-1].text) == ([2], True)


def test_unified_command_that_is_filled_during_an_extraction_must_concur(storm):
    vote, commander = storm.ecc.runs("/mica extract 71-1"), storm.person("Commander")
    storm.ecc.runs(f"/macs seat Unified Command {commander.mention}")
    storm.ecc.taps(vote, "Concur")
    assert "71-1" in storm.mica["incidents"]
    commander.taps(next(dm for dm in commander.dms if dm.buttons), "Concur")
    assert storm.mica["incidents"] == ["73-1"]


def test_areas_need_no_commas(county):
    vote = county.ecc.runs("/mica propose 2 Wind: georgetown garden valley / div 86 El Dorado Hills")
    assert "in El Dorado Hills, Georgetown, Garden Valley and Pioneer" in vote.text
