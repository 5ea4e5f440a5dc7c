"""What the MICA tests share."""

from bot.drill.players import Room
from tests.copies import copied

OFFICERS = ["ECC Duty Officer", "Unit Duty Chief", "OA Coordinator"]
DIVIDE = ["Georgetown", "Garden Valley"]


class County(Room):
    """A group under the El Dorado plan."""

    def __init__(self, stage, name="chiefs", more=("Pioneer", "Dispatcher", "Operations Chief")):
        super().__init__(stage, name)
        self.set_up("el-dorado", [*OFFICERS, *DIVIDE, *more])
        self.ecc, self.chief, self.ops = map(self.rep, ("ECC Duty Officer", "Georgetown", "Operations Chief"))

    @property
    def mica(self):
        return self.status["mica"]

    @property
    def board(self):
        return self.card("MICA")

    @property
    def vote_states(self):
        return [vote["state"] for vote in self.status["votes"]]

    def answers(self, vote, seats, text="concur"):
        self.stage.patient = False
        for seat in seats:
            self.rep(seat).replies(vote, text)
        self.stage.patient = True
        self.stage.settle()

    def adopts(self, line, chiefs=DIVIDE):
        vote = self.ecc.runs(line)
        self.answers(vote, [*OFFICERS, *chiefs])
        assert "ADOPTED" in vote.text
        return vote

    @copied
    def activated(self):
        self.adopts("/mica propose 2 Flooding: Georgetown, Garden Valley")
        return self

    def dispatches(self, *lines):
        return self.rep("Dispatcher").replies(self.board, "\n".join(lines))
