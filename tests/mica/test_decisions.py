from datetime import timedelta

from sqlmodel import select

from bot.events import PrepositionApproved
from bot.runtime.incoming import SystemEvent
from bot.runtime.turn import Turn
from bot.store.tables.foundation import Group
from tests.mica.support import DIVIDE, OFFICERS, County
from tests.support import CHECK_MARK


def test_a_woken_chief_reads_the_proposal_and_answers_from_the_dm(county):
    vote = county.ecc.runs("/mica propose 2 Flooding: geo, 73")
    (dm,) = county.chief.dms
    first_screen = dm.text.partition("[Concur]")[0]
    for fact in ("Level 2", "Georgetown and Garden Valley", "Why: Flooding", "by @Drill ECC Duty", "Still needed: ECC"):
        assert fact in first_screen
    assert [each.buttons for each in county.rep("Pioneer").dms] == [[]]
    county.chief.taps(dm, "Concur")
    county.answers(vote, OFFICERS)
    assert county.mica is None
    county.stage.advance(timedelta(minutes=5))
    assert (len(county.chief.dms), len(county.rep("Garden Valley").dms)) == (1, 2)
    county.rep("Garden Valley").taps(county.rep("Garden Valley").dms[-1], "Concur")
    assert [area["name"] for area in county.mica["areas"]] == ["Flooding/Georgetown", "Flooding/Garden Valley"]
    assert "Chief Officer conference call" in county.card("Roll call").text
    assert "This is Drill ECC Duty Officer" in county.card("Roll call").text
    assert "activated at Level 2 for Flooding" in county.board.text.partition("Read over the radio")[2]


def test_the_bare_command_opens_a_form(county):
    county.ecc.runs("/mica propose")
    assert "alone runs at Level 1" in county.ecc.submits(reason="Wind", areas=["71"])["areas"]
    assert county.ecc.submits(level="3", reason="Wind", areas=["71", "86"], note="Gusts to 70 by 0400") == {}
    assert "Level 3 for Wind in Georgetown and Pioneer" in county.card("Vote:").text
    assert "Why: Gusts to 70 by 0400" in county.card("Vote:").text


def test_a_wrong_proposal_says_why(county):
    assert "Did you mean Georgetown?" in county.ecc.runs("/mica propose 2 Wind: Gorgetown, Pioneer").text
    assert "1, 2 or 3" in county.ecc.runs("/mica propose 4 Wind: all").text
    assert "a colon" in county.ecc.runs("/mica propose 2 Wind").text
    assert "not activated" in county.ecc.runs("/mica level 2").text
    offer = county.ecc.runs("/mica propose 2 Wind: Georgetown")
    assert county.vote_states == []
    assert "Activate MICA Level 1 for Wind in Georgetown" in county.ecc.taps(offer, "Level 1").text
    assert "already being voted on" in county.ecc.runs("/mica propose 1 Wind: 71").text


def test_two_officers_carry_the_floor(county):
    vote = county.ecc.runs("/mica propose 2 Wind: 71, 73")
    county.answers(vote, OFFICERS[1:], "stand aside")
    county.answers(vote, [OFFICERS[0], *DIVIDE])
    vote = county.ecc.runs("/mica propose 2 Wind: 71, 73")
    county.answers(vote, [OFFICERS[2], *DIVIDE], "stand aside")
    county.answers(vote, OFFICERS[:2])
    assert county.vote_states == ["declined", "adopted"]


def test_level_1_is_at_a_chiefs_discretion_in_their_own_area_only(county):
    assert "only in their own area" in county.chief.mentions_bot("mica propose 1 Snow: 71, 73").text
    assert county.mica is None
    county.chief.mentions_bot("mica propose 1 Snow: Georgetown")
    county.rep("OA Coordinator").runs("/mica propose 1 Wind: Pioneer, Rescue")
    assert [area["name"] for area in county.mica["areas"]] == ["Snow/Georgetown", "Wind/Rescue", "Wind/Pioneer"]
    assert (county.mica["level"], county.vote_states) == (1, [])
    assert (len(county.cards("MICA")), len(county.cards("Roll call"))) == (1, 1)


def test_a_vote_that_is_adopted_after_a_discretionary_start_widens_it(county):
    vote = county.ecc.runs("/mica propose 2 Flooding: 71, 73")
    county.chief.runs("/mica propose 1 Rain: 71")
    county.answers(vote, [*OFFICERS, *DIVIDE])
    assert county.mica["level"] == 2
    assert [area["name"] for area in county.mica["areas"]] == ["Rain/Georgetown", "Flooding/Garden Valley"]


def test_anyone_else_asks_the_duty_officer_in_one_tap(county):
    ask = county.chief.taps(county.chief.mentions_bot("mica propose 2 Wind: 71, 73"), "Ask the ECC Duty Officer")
    assert "That is for the ECC Duty Officer" in county.rep("Unit Duty Chief").taps(ask, "Put it").text
    assert county.vote_states == []
    county.ecc.taps(county.ecc.dms[-1], "Put it to the vote")
    assert (county.vote_states, ask.buttons) == (["open"], [])


def test_a_chiefs_form_goes_to_the_duty_officer_who_may_decline(county):
    county.chief.runs("/mica propose")
    assert county.chief.submits(level="2", reason="Wind", areas=["71", "73"]) == {}
    county.ecc.taps(county.card("For the ECC"), "Decline")
    assert "declined to propose" in county.chief.dms[-1].text


def test_an_officer_drops_an_objecting_area_and_the_other_answers_stand(county):
    vote = county.ecc.runs("/mica propose 2 Flooding: Georgetown, Pioneer")
    county.answers(vote, [*OFFICERS, "Georgetown"])
    county.ecc.replies(vote, "drop Pioneer")
    assert "has not objected" in county.ecc.told
    county.rep("Pioneer").replies(vote, "object: dry here")
    county.chief.replies(vote, "drop Pioneer")
    assert "can drop an area" in county.chief.told
    assert county.ecc.replies(vote, "drop by the station later").reactions == set()
    assert county.ecc.replies(vote, "drop Pioneer").reactions == CHECK_MARK
    assert "now a proposal of Level 1" in vote.text
    assert (county.mica["level"], [area["division"] for area in county.mica["areas"]]) == (1, ["71"])


def test_deleting_a_drop_says_that_it_stands(county):
    vote = county.ecc.runs("/mica propose 2 Flooding: Georgetown, Garden Valley, Pioneer")
    county.rep("Pioneer").replies(vote, "object: dry here")
    county.ecc.replies(vote, "drop Pioneer").delete()
    assert "changed the proposal, and stands" in county.ecc.told


def test_the_last_area_cannot_be_dropped(county):
    vote = county.ecc.runs("/mica propose 1 Flooding: Pioneer")
    county.rep("Pioneer").replies(vote, "object: dry here")
    assert "Withdraw the vote instead" in county.ecc.taps(vote, "Drop Pioneer").text


def test_a_chief_hands_over_by_button_and_the_relief_gets_the_vote(county):
    vote, relief = county.ecc.runs("/mica propose 2 Flooding: 71, 73"), county.person("Relief", outsider=True)
    county.chief.taps(county.chief.dms[0], "Hand over my seat")
    assert county.chief.submits(person=relief.id) == {}
    (dm,) = relief.dms
    relief.taps(dm, "Concur")
    assert "Concur: Georgetown" in vote.text


def test_adding_an_area_needs_its_chief_and_changing_level_needs_them_all(storm):
    ending = storm.ecc.runs("/mica end")
    storm.adopts("/mica add Pioneer: Wind", ["Pioneer"])
    assert storm.mica["areas"][-1]["name"] == "Wind/Pioneer"
    assert "VOID" in ending.text
    lower = storm.ecc.runs("/mica level 1")
    assert "Georgetown, Garden Valley and Pioneer." in lower.text.partition("Still needed")[2]
    storm.adopts("/mica level 3", [*DIVIDE, "Pioneer"])
    assert (storm.mica["level"], "level has changed meanwhile" in lower.text) == (3, True)
    assert "Unified Command (Camino Area Command): not filled" in storm.board.text


def test_branches_need_most_chiefs_and_then_name_new_emergencies(storm):
    assert "no vote for branches" in storm.ecc.runs("/mica report 15 Pilot Hill").text
    vote = storm.ecc.runs("/mica branches")
    storm.answers(vote, DIVIDE[:1], "stand aside")
    storm.answers(vote, [*OFFICERS, DIVIDE[1]])
    assert "DECLINED" in vote.text
    storm.adopts("/mica branches")
    storm.dispatches(
        "report 15 Pilot Hill, slide", "report 71 Church Street, mud", "report 25 Bass Lake", "report 75 Rock Creek"
    )
    assert storm.mica["incidents"] == ["71-1", "73-1", "15-1", "15-2"]
    storm.chief.replies(storm.board, "assign 15-1 E61")
    storm.chief.replies(storm.board, "assign 15-1 E51")
    assert (storm.mica["units"]["E61"], storm.mica["units"]["E51"]) == ("15-1", "staging")
    director = storm.person("Director")
    storm.dispatches(f"area 15 director {director.mention}")
    director.replies(storm.board, "assign 73-1 E51\nclose 15-1")
    assert (storm.mica["units"]["E51"], storm.mica["unit_areas"]["E61"]) == ("73-1", "71")
    storm.adopts("/mica add Pioneer", ["Pioneer"])
    assert [branch["branch"] for branch in storm.mica["branches"]] == ["15", "20"]


def test_extraction_needs_unified_command_once_it_is_filled(storm):
    commander = storm.person("Commander")
    assert "filled at Level 3" in storm.ecc.runs(f"/mica command {commander.mention}").text
    storm.adopts("/mica level 3")
    storm.ecc.taps(storm.board, "Command positions")
    assert storm.ecc.submits(command=commander.id) == {}
    storm.dispatches("assign 71-1 E61")
    storm.chief.replies(storm.board, "extract 71-1: the levee is going")
    storm.ecc.taps(storm.card("Vote:"), "Concur")
    assert "71-1" in storm.mica["incidents"]
    commander.taps(commander.dms[-1], "Concur")
    assert (storm.mica["incidents"], list(storm.mica["units"])) == (["73-1"], ["E361", "E51"])
    assert "Type 3" in storm.card("Advice").text
    storm.adopts("/mica end")
    assert storm.status["seats"]["Unified Command"] == []


def test_closing_an_emergency_voids_its_extraction(storm):
    vote = storm.ecc.runs("/mica extract 71-1")
    storm.dispatches("close 71-1")
    assert "VOID" in vote.text


def test_advice_is_given_once_and_decides_nothing(county):
    county.rep("OA Coordinator").runs("/mica propose 1 Rain: 71, 73")
    county.dispatches("report 71 Main Street", "report 73 Marshall Road", "report 73 Greenwood Road")
    (advice,) = county.cards("Advice")
    assert "Consider Level 2: 2 open emergencies in 2 divisions" in advice.text
    assert county.mica["level"] == 1
    assert "from Level 1 to Level 2" in county.ecc.taps(advice, "Put it to the vote").text
    county.dispatches(*(f"report 71 {n} Church Street" for n in range(7)))
    assert "expanding to branches" in county.board.text
    county.ecc.taps(county.card("Advice"), "Noted")
    assert "Expanded Dispatch" in county.card("Advice").text
    assert "Expanded Dispatch" not in county.board.text


def approve_preposition(room):
    services = room.stage.bot.services
    with services.database.writing() as db:
        group = db.exec(select(Group).filter_by(channel=room.channel)).one()
        turn = Turn(services, db, group, SystemEvent(key="approved", stamp=1, name="approved", channel=room.channel))
        turn.publish(PrepositionApproved(reason="Mud and Debris", control_number="CA-OES-260001", area="El Dorado"))
        turn.finish()
    room.stage.settle()
    return room.card("Preposition CA-OES-260001")


def test_an_approved_preposition_offers_level_1_under_the_usual_rule(stage):
    county = County(stage)
    offer = approve_preposition(county)
    assert "Ask the ECC Duty Officer" in county.rep("Dispatcher").taps(offer, "Start Level 1").buttons
    assert "Level 1 for Mud and Debris in all 9 areas" in county.ecc.taps(offer, "Start Level 1").text
    county.chief.taps(offer, "Start Level 1")
    assert [area["name"] for area in county.mica["areas"]] == ["Mud and Debris/Georgetown"]
    county.rep("OA Coordinator").taps(offer, "Start Level 1")
    assert (len(county.mica["areas"]), county.vote_states) == (9, ["void"])
    stage.advance(timedelta(hours=25))
    assert "more than a day old" in county.chief.taps(offer, "Start Level 1").text
