"""The `[mica]` section of a plan."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from bot.plans.part import Part
from core.names import fold

# The board gives each division and branch a block of its own, and a message holds 50.
MOST_DIVISIONS, MOST_BRANCHES = 24, 6


def _digits(value: object) -> str:
    text = str(value).strip()
    if not (text.isascii() and text.isdecimal() and len(text) <= 6):
        raise ValueError(f"{value!r} is not a number of at most six digits")
    return text


Number = Annotated[str, BeforeValidator(_digits)]
Name = Annotated[str, Field(min_length=1, max_length=60)]


class Numbered(Part):
    """A division or branch. Its emergencies are `prefix-1`, `prefix-2` and so on. `prefix` defaults to `number`."""

    number: Number
    name: Name
    prefix: Number | None = None


class Division(Numbered):
    """`name` is the agency. `seat` is its chief's, where that differs, and `resource` is who usually supervises."""

    seat: Name | None = None
    resource: str = ""

    @property
    def chief(self) -> str:
        return self.seat or self.name


class Branch(Numbered):
    """`also` names places in the branch that have no division."""

    divisions: tuple[Number, ...] = Field(min_length=1)
    also: tuple[Name, ...] = ()


class Advice(Part):
    """The least count at which each step is advised. The source plan gives no figures, so these are ours."""

    branches_divisions: int = Field(default=5, ge=2)
    branches_emergencies: int = Field(default=8, ge=1)
    level_3_divisions: int = Field(default=4, ge=2)
    dispatch_emergencies: int = Field(default=10, ge=1)
    dispatch_requests: int = Field(default=5, ge=1)
    team_emergencies: int = Field(default=25, ge=1)


class MicaPlan(Part):
    ecc: Name
    officers: tuple[str, ...] = Field(min_length=1)
    officers_concurring: int = Field(default=2, ge=1)
    duty_officer: str
    # Who may start Level 1 anywhere, with no vote.
    discretion: tuple[str, ...] = ()
    dispatchers: tuple[str, ...] = ()
    operations_chief: str
    unified_command: str
    area_command: Name = "Area Command"
    remind_minutes: float = Field(default=5, gt=0, le=24 * 60)
    divisions: tuple[Division, ...] = Field(min_length=1, max_length=MOST_DIVISIONS)
    branches: tuple[Branch, ...] = Field(default=(), max_length=MOST_BRANCHES)
    advice: Advice = Advice()

    def seats_named(self) -> Iterator[tuple[str, str]]:
        """Each seat that this section names, with its key, so that the plan can check it."""
        for key in ("officers", "discretion", "dispatchers"):
            yield from ((key, seat) for seat in getattr(self, key))
        yield from ((key, getattr(self, key)) for key in ("duty_officer", "operations_chief", "unified_command"))
        for n, division in enumerate(self.divisions, 1):
            yield f"divisions[{n}].{'seat' if division.seat else 'name'}", division.chief

    def division(self, number: str) -> Division | None:
        return next((division for division in self.divisions if division.number == number), None)

    def branch(self, number: str) -> Branch | None:
        return next((branch for branch in self.branches if branch.number == number), None)

    def branch_of(self, division: str) -> Branch | None:
        return next((branch for branch in self.branches if division in branch.divisions), None)

    @model_validator(mode="after")
    def _officers_can_decide(self) -> Self:
        if len(set(self.officers)) < len(self.officers):
            raise ValueError("officers: a seat is listed twice")
        if self.duty_officer not in self.officers:
            raise ValueError(f"duty_officer: {self.duty_officer} is not among the officers")
        if self.officers_concurring > len(self.officers):
            raise ValueError(f"officers_concurring: {self.officers_concurring} is more than there are officers")
        return self

    @model_validator(mode="after")
    def _areas_are_distinct(self) -> Self:
        taken: set[str] = set()
        for key, areas in (("divisions", self.divisions), ("branches", self.branches)):
            for n, area in enumerate(areas, 1):
                own = {area.number: area.number, fold(area.name): area.name, area.prefix or area.number: area.prefix}
                if doubled := sorted(taken & own.keys()):
                    raise ValueError(f"{key}[{n}]: {own[doubled[0]] or doubled[0]} already names a division or branch")
                taken |= own.keys()
        return self

    @model_validator(mode="after")
    def _branches_share_out_the_divisions(self) -> Self:
        placed = Counter(number for branch in self.branches for number in branch.divisions)
        if unknown := [number for number in placed if not self.division(number)]:
            raise ValueError(f"branches: {unknown[0]} is not a division's number")
        for division in self.divisions if self.branches else ():
            if (times := placed[division.number]) != 1:
                raise ValueError(f"branches: division {division.number} must be in one branch, and is in {times}")
        return self
