"""A cal-oes group, and the steps that most preposition tests start from."""

from bot.drill.players import Room
from tests.copies import copied

THREE = ("Duty Chief", "Deputy Chief", "State Fire Chief")
SEATS = (*THREE, "Director", "OA Coordinator", "Regional Coordinator", "OA Dispatch", "AREP", "Local Chief")
MODERATE = "areas 5, wind 40, temp 100, RH 5, LFM 50, 3 days, confidence moderate"
SEVERE = f"{MODERATE}, LAL 6, drawdown 1"
ORDER = {
    "reason": "Sundowner winds",
    "location": "Station 11",
    "engine_team": "1 type 3",
    "dozer_team": "1",
    "crew": "1",
} | dict.fromkeys(("water_tender", "copter", "dispatcher", "imt"), "")


class Area(Room):
    def __init__(self, stage):
        super().__init__(stage, "prepo")
        self.set_up("cal-oes", SEATS)
        self.oa, self.dispatch = self.rep("OA Coordinator"), self.rep("OA Dispatch")
        self.duty, self.region = self.rep("Duty Chief"), self.rep("Regional Coordinator")

    prepo = property(lambda self: self.card("Preposition"))
    vote = property(lambda self: self.card("Vote:"))
    order = property(lambda self: self.card("MACS 420"))
    now = property(lambda self: self.status["prepositions"][-1])
    news = property(lambda self: "\n".join(post.text for post in self.prepo.thread))

    def does(self, player, button, **answers):
        """Fills in the form behind one of the card's buttons, and returns its errors."""
        player.taps(self.prepo, button)
        return player.submits(**answers)

    @copied
    def sent(self, factors=SEVERE, **order):
        self.oa.runs(f"/prepo XSB {factors}")
        assert self.does(self.oa, "Order sheet", **ORDER | order) == {}
        return self.vote

    def approve(self, seats=THREE):
        vote = self.vote
        for seat in seats:
            self.rep(seat).taps(vote, "Approve")

    @copied
    def approved(self, **order):
        self.sent(**order)
        self.approve()

    def row(self, first_cell):
        return next((row[1:] for row in self.prepo.table if row[0] == first_cell), ["blank"])


def last_dm(player):
    return player.dms[-1].text if player.dms else ""
