"""Whatever is typed, in whatever order: each unit is in one place, and no name is issued twice."""

import itertools
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test
from sqlmodel import select

from bot.store.tables.foundation import Group
from bot.store.tables.mica import Emergency, UnitAssignment
from tests.mica.support import County

AREAS = st.sampled_from(["71", "73"])
UNITS = st.lists(st.sampled_from(["E1", "E2", "E3", "E4"]), min_size=1, max_size=2, unique=True)
ROOMS = itertools.count()


class Storm(RuleBasedStateMachine):
    """The Operations Chief types, and a plain model says where each unit should be, as its place and its area."""

    def __init__(self, stage):
        super().__init__()
        self.county = County(stage, f"storm{next(ROOMS)}", ["Operations Chief"]).activated()
        self.units, self.open, self.issued, self.is_branched = {}, {}, Counter(), False
        self.stage("71", ["E1", "E2"])
        self.report_at_once(["71", "73"])

    def types(self, *words):
        self.county.ops.runs(" ".join(["/mica", *words]))

    def rows(self, model):
        with self.county.stage.bot.services.database.reading() as db:
            mine = select(model).join(Group).where(Group.channel == self.county.channel)
            return db.exec(mine.order_by(model.id)).all()

    def some_name(self, data):
        return data.draw(st.sampled_from([*self.open, "71-1", "73-99"]))

    def are_idle(self, units, or_at=""):
        return all(self.units.get(unit, ("staging",))[0] in ("staging", or_at) for unit in units)

    @rule(area=AREAS, units=UNITS)
    def stage(self, area, units):
        self.types("stage", area, *units)
        if self.are_idle(units):
            self.units |= dict.fromkeys(units, ("staging", area))

    @rule(areas=st.lists(AREAS, min_size=1, max_size=5))
    def report_at_once(self, areas):
        client, county = self.county.stage.client, self.county
        with ThreadPoolExecutor(len(areas)) as pool:
            list(
                pool.map(lambda area: client.command(county.ops.id, county.channel, f"/mica report {area} Oak"), areas)
            )
        county.stage.settle()
        self.issued.update("15" if self.is_branched else area for area in areas)
        new = self.rows(Emergency)[-len(areas) :]
        assert Counter(each.area for each in new) == Counter(areas)
        self.open |= {each.name: each.area for each in new}

    @rule(data=st.data(), units=UNITS, word=st.sampled_from(["assign", "move"]))
    def send(self, data, units, word):
        name = self.some_name(data)
        self.types(word, name, *units)
        if name in self.open and set(units) <= self.units.keys() and (word == "move" or self.are_idle(units, name)):
            self.units |= dict.fromkeys(units, (name, self.open[name]))

    @rule(units=UNITS, word=st.sampled_from(["return", "lend", "release"]))
    def take_off(self, units, word):
        self.types(word, *units)
        for unit in units if set(units) <= self.units.keys() else ():
            _, area = self.units.pop(unit)
            if word != "release":
                self.units[unit] = ("lent" if word == "lend" else "staging", area)

    @rule(data=st.data())
    def close(self, data):
        name = self.some_name(data)
        self.types("close", name)
        self.open.pop(name, None)
        self.units = {unit: ("staging" if at == name else at, area) for unit, (at, area) in self.units.items()}

    @precondition(lambda self: not self.is_branched)
    @rule()
    def expand(self):
        self.county.adopts("/mica branches")
        self.is_branched = True

    @invariant()
    def each_unit_is_in_exactly_one_place(self):
        mica, assignments = self.county.mica, self.rows(UnitAssignment)
        assert {unit: (place, mica["unit_areas"][unit]) for unit, place in mica["units"].items()} == self.units
        assert set(mica["units"].values()) <= {"staging", "lent", *mica["incidents"]}
        assert sorted(assignment.unit for assignment in assignments if assignment.ended is None) == sorted(self.units)
        for first, second in itertools.pairwise(
            sorted(assignments, key=lambda assignment: (assignment.unit, assignment.id))
        ):
            assert first.unit != second.unit or first.ended <= second.began

    @invariant()
    def no_name_is_issued_twice_or_skipped(self):
        expected = [f"{prefix}-{n + 1}" for prefix, count in self.issued.items() for n in range(count)]
        assert sorted(each.name for each in self.rows(Emergency)) == sorted(expected)
        assert self.county.mica["incidents"] == list(self.open)


def test_reports_that_arrive_at_once_get_a_name_each(stage):
    storm = Storm(stage)
    storm.report_at_once(["71", "73"] * 4)
    storm.no_name_is_issued_twice_or_skipped()


@pytest.mark.sqlite_only
def test_units_and_names_hold_whatever_happens(stage):
    run_state_machine_as_test(lambda: Storm(stage), settings=settings(max_examples=4, stateful_step_count=30))
