"""When a group has decided. The sources require consensus and do not define it, so all of this is a ruling."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum


class Stance(StrEnum):
    CONCUR = "concur"
    STAND_ASIDE = "stand aside"
    OBJECT = "object"
    EXCUSED = "excused"


class Outcome(StrEnum):
    OPEN = "open"
    ADOPTED = "adopted"
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"
    VOID = "void"
    EXPIRED = "expired"


@dataclass(frozen=True)
class Voice:
    """One needed answer. Most are a single seat; DOI is any of its four bureaus."""

    name: str
    seats: tuple[str, ...]


@dataclass(frozen=True)
class Floor:
    """A minimum for adoption: `least` of the voices `among` must concur."""

    among: tuple[str, ...]
    least: int

    def is_met_by(self, concurring: Iterable[str]) -> bool:
        return len(set(self.among) & set(concurring)) >= self.least


@dataclass(frozen=True)
class Terms:
    """Who is needed, fixed when the vote opens. An approval takes only yes or no, and one no ends it."""

    voices: tuple[Voice, ...]
    floors: tuple[Floor, ...]
    approval: bool = False

    @property
    def seats(self) -> tuple[str, ...]:
        return tuple(seat for voice in self.voices for seat in voice.seats)


@dataclass(frozen=True)
class Answer:
    seat: str
    stance: Stance
    stamp: int
    reason: str = ""
    by: str = ""
    own: bool = True


def voices_of(seats: Iterable[str]) -> tuple[Voice, ...]:
    return tuple(Voice(seat, (seat,)) for seat in seats)


def more_than_half(names: Iterable[str]) -> Floor:
    among = tuple(names)
    return Floor(among, len(among) // 2 + 1)


def consensus_of(voices: tuple[Voice, ...]) -> Terms:
    return Terms(voices, (more_than_half(voice.name for voice in voices),))


def approval_by(seats: Iterable[str]) -> Terms:
    names = tuple(seats)
    return Terms(voices_of(names), (Floor(names, len(names)),), approval=True)


def effective_answers(answers: Iterable[Answer]) -> dict[str, Answer]:
    """Each seat's one answer: its own before one entered for it, either before an excusal, then the latest."""
    ranked = sorted(answers, key=lambda a: (a.stance != Stance.EXCUSED, a.own, a.stamp, a.stance))
    return {answer.seat: answer for answer in ranked}


@dataclass(frozen=True)
class Tally:
    terms: Terms
    answers: Mapping[str, Answer]

    def stance(self, voice: Voice) -> Stance | None:
        """An objection from any of a voice's seats stands. It is excused only once they all are."""
        given = {self.answers[seat].stance for seat in voice.seats if seat in self.answers}
        order = [Stance.OBJECT, Stance.CONCUR, Stance.STAND_ASIDE]
        order += [Stance.EXCUSED] * all(seat in self.answers for seat in voice.seats)
        return next((stance for stance in order if stance in given), None)

    def having(self, stance: Stance | None) -> list[str]:
        return [voice.name for voice in self.terms.voices if self.stance(voice) == stance]

    @property
    def waiting(self) -> list[str]:
        return self.having(None)

    @property
    def objections(self) -> list[Answer]:
        given = (self.answers[seat] for seat in self.terms.seats if seat in self.answers)
        return [answer for answer in given if answer.stance == Stance.OBJECT]


def outcome(tally: Tally) -> Outcome:
    """Silence is never consent: a seat that has not answered keeps the vote open."""
    if tally.objections and tally.terms.approval:
        return Outcome.DECLINED
    if tally.objections or tally.waiting:
        return Outcome.OPEN
    concurring = tally.having(Stance.CONCUR)
    met = all(floor.is_met_by(concurring) for floor in tally.terms.floors)
    return Outcome.ADOPTED if met else Outcome.DECLINED


def is_allowed(terms: Terms, stance: Stance) -> bool:
    """An approver says yes or no, and can neither stand aside nor be excused."""
    return not terms.approval or stance in (Stance.CONCUR, Stance.OBJECT)


def approves_own_request(person: str, requesters: Collection[str], holders: Collection[str], *, own: bool) -> bool:
    """Nobody approves their own request, nor has it approved for them through a seat that only requesters hold.

    `person` gives the answer, and `holders` sit in the approving seats. `own` is false if it is entered for them.
    """
    only_requesters_sit = bool(holders) and set(holders) <= set(requesters)
    return person in requesters or (not own and only_requesters_sit)


def may_replace(held: Answer, *, own: bool) -> bool:
    """Only a seat can change an answer that it gave itself."""
    return own or not held.own or held.stance == Stance.EXCUSED


def may_be_excused(held: Stance | None) -> bool:
    """A voice that has answered cannot be excused."""
    return held in (None, Stance.EXCUSED)
