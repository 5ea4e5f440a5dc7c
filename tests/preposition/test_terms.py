"""Cal OES changes the terms of a request that is being voted on."""


def test_a_new_period_changes_only_the_hours_in_the_votes_title(area):
    area.sent()
    before = area.status["votes"][-1]["title"]
    area.duty.taps(area.vote, "Change number")
    assert area.duty.submits(hours="24") == {}
    assert ", 12 hours. " in before
    assert area.status["votes"][-1]["title"] == before.replace("12 hours", "24 hours")
