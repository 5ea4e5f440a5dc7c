"""Turns the counts of one line into entries, under the headings that hold for them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from core.reading.figures.clauses import Count, Lead, Step, Unreadable
from core.reading.figures.entries import Entry, Value, any_type, topic
from core.reading.figures.headings import Heading, Headings
from core.reading.resource_phrases import fault_of, sized, types_of
from core.reading.resource_words import Resource
from core.resources import KINDS, MOST

NO_STATUS = "Are those assigned or available?"
_WHICH_TEAMS = "Are those single resources or strike teams?"
_SHARED = "I cannot tell which resource that count is for. Give each kind and type its own count."


def share(steps: Sequence[Step], headings: Headings) -> None:
    """Lets the end of a list speak for all of it, as in `3 type 1 and 4 type 3 engines available`."""
    headed = headings.get("status") is not None
    donor: Count | None = None
    for index in reversed(range(len(steps))):
        step = steps[index]
        if isinstance(step, Lead):
            donor = donor if step.token.role == "status" else None
            continue
        if donor and donor.joint not in ".;!" and step.token.role != "pair":
            _share_kind(step, donor, steps[:index], headings)
            led = headed or any(isinstance(each, Lead) and each.token.role == "status" for each in steps[:index])
            if step.status is None and donor.status_follows and not led and _is_listed(step, donor):
                step.status, step.status_follows, donor.shares_status = donor.status, True, True
            elif step.status is None and donor.status_follows and led and donor.joint in ("and", "&"):
                step.status = ""
        donor = step
    counts = [step for step in steps if isinstance(step, Count)]
    for before, count in pairwise(counts):
        # `4 engines available plus 2 dozers`, and `5 open requests for crews and 2 for dozers`.
        carries = count.joint == "+" or (count.joint in ("and", "&") and before.status_between)
        if count.status is None and carries and count.resource:
            count.status = before.status


def _is_listed(count: Count, donor: Count) -> bool:
    if donor.resource is None or donor.joint in (":", "=", "("):
        return False
    if donor.joint in ("and", "&", "+"):
        return count.resource is not None or donor.resource.teams is not None
    # `12 engines, 4 type 3 available` may be four of the twelve.
    narrows = count.resource and count.resource.kind and not donor.resource.kind and count.resource.teams is None
    return count.resource is not None and not narrows


def _share_kind(count: Count, donor: Count, earlier: Sequence[Step], headings: Headings) -> None:
    if donor.resource is None or not donor.resource.kind or (count.resource and count.resource.kind):
        return
    said = [step.resource if isinstance(step, Count) else step.token.value for step in earlier]
    kinds = [each.kind for each in said if isinstance(each, Resource) and each.kind]
    named = kinds[-1] if kinds else headings.value("kind")
    own = count.resource or Resource()
    if count.resource is None:
        if named is None and count.status:
            count.resource = donor.resource
    elif own.teams is not None and not own.type and not own.size:
        if named is None:
            count.resource = replace(donor.resource, teams=own.teams)
    elif named is None or (count.status is None and (donor.resource.type or donor.resource.size)):
        last = earlier[-1] if earlier else None
        if named not in (None, donor.resource.kind) and isinstance(last, Count) and last.status is None:
            raise Unreadable(_SHARED)
        if donor.resource.teams and own.teams is None and not donor.resource.implied:
            own = replace(own, teams=True)
        count.resource = replace(own, kind=donor.resource.kind)


@dataclass
class CountWalker:
    """Goes through the steps of one line, keeping the headings up to date."""

    headings: Headings
    number: int
    inline: bool
    entries: list[Entry] = field(default_factory=list)
    # What the last resource left open for its counts: a type that it may share, or that they may be strike teams.
    _maybe_type: str | None = None
    _maybe_teams: bool = False
    _after_teams: bool = False
    _singles_seen: bool = False

    def take(self, steps: Sequence[Step]) -> None:
        for index, step in enumerate(steps):
            if isinstance(step, Count):
                self._count(step, steps[index + 1 :])
            elif step.token.role == "legend":
                self.headings.legend = step.token.value
            elif step.token.role == "status":
                self._put("status", step.token.value)
                self.headings.last = None
                if step.remark and index and self.inline:
                    self.headings.use()
            else:
                self._enter(step.token.value, leads=True)
                if step.remark:
                    self.headings.use()

    def finish(self) -> None:
        if any(each.slot != "status" and not each.used and each.line == self.number for each in self.headings.held):
            raise Unreadable(_SHARED)

    def _put(self, slot: str, value: object, bound: bool = False) -> list[Heading]:
        ended = self.headings.put(Heading(slot, value, self.number, self.inline, bound=bound))
        for each in ended:
            wasted = self.inline and each.line == self.number and not each.used and each.slot != "status"
            if wasted and (each.slot, each.value) != (slot, value):
                raise Unreadable(_SHARED)
        return ended

    def _enter(self, resource: Resource, leads: bool = False) -> None:
        typed = bool(resource.type or resource.size)
        self.headings.listed &= not (resource.kind or typed)
        held = self.headings.get("type")
        self._maybe_type, self._maybe_teams = None, False
        if resource.kind or typed:
            self._after_teams = self._singles_seen = False
        same = resource.kind == self.headings.value("kind")
        kind = self.headings.get("kind")
        under_heading = same and kind and (not kind.used or not kind.inline)
        keeps_type = held is None or not held.used or not (held.inline or leads)
        if resource.kind and not (under_heading and (typed or keeps_type)):
            self._put("kind", resource.kind)
            if same and not typed and held and held.line == self.number and not held.value.implied:
                self._maybe_type = (
                    None if self.headings.get("type") else sized(replace(held.value, kind=resource.kind)).type
                )
        elif resource.kind and (teams := self.headings.get("teams")) and teams.inline and teams.used:
            self.headings.drop("teams")
        if typed:
            ended = self._put("type", replace(resource, kind=None, teams=None))
            unsaid = resource.teams is None and not resource.kind
            self._maybe_teams = unsaid and any(each.slot == "teams" and each.value and each.bound for each in ended)
        if resource.teams is not None:
            self._put("teams", resource.teams, bound=typed)

    def _count(self, count: Count, later: Sequence[Step]) -> None:
        own = count.resource
        only_teams = own is not None and not (own.kind or own.type or own.size)
        if count.joint == ".":
            self.headings.end_line()
        if own and not only_teams:
            outer, kind = self.headings.get("type"), self.headings.value("kind")
            self._enter(own)
            renamed = self.headings.bare and own.kind == kind and not (own.type or own.size)
            if renamed and outer and outer.used and not outer.inline and outer == self.headings.get("type"):
                # Under `T3 engines`, after `out: 3`, `40 engines` may be a new item of no type.
                self._maybe_type = sized(self.headings.resource).type
            if outer and outer.inline and outer.used and outer == self.headings.get("type") and own.kind != kind:
                # `Type 3: 10 engines, 2 dozers` may give the type of the engines alone.
                self.headings.drop("type")
                self._maybe_type = outer.value.type
        resource = sized(self.headings.resource)
        if count.token.role == "pair" and (held := self.headings.get("status")) and held.inline:
            self.headings.drop("status")
        if count.token.role == "pair" or count.joint in (";", "."):
            self._maybe_type = None
        status = self.headings.value("status") if count.status is None else count.status or None
        if count.status_follows and (held := self.headings.get("status")) and held.inline and held.value != status:
            self.headings.drop("status")
        teams, doubt = [bool(resource.teams)], ""
        if own and only_teams:
            teams, self._after_teams = [bool(own.teams)], bool(own.teams)
            self._singles_seen |= not own.teams
        elif self._maybe_teams or (self._is_after_teams(resource, status) and not self._singles_follow(status, later)):
            teams, doubt = [False, True], _WHICH_TEAMS
        else:
            self._singles_seen = True
        if self.headings.listed and own is None:
            # In `9 engines and 2 dozers assigned, 4 available` the four may be of either.
            resource = Resource()
        elif own is not None:
            shares = count.shares_status or (count.status is None and count.token.role != "pair")
            first = self.headings.last in (None, (resource.kind, resource.type))
            self.headings.listed = shares and not first
        self.headings.last, self.headings.bare = (resource.kind, resource.type), not (own and own.kind)
        self.headings.use()
        entry = entry_of(count, resource, status, teams, self.headings.legend, self._maybe_type)
        entry.doubt = entry.doubt or doubt
        self.entries.append(entry)

    def _is_after_teams(self, resource: Resource, status: str | None) -> bool:
        """In `T3 engines: 2 ST assigned, 4 available` the four may be either."""
        given = [value.column for entry in self.entries[-1:] for reading in entry.readings for value in reading]
        unsure = self._after_teams and not self._singles_seen and not resource.teams
        return unsure and status != "open" and f"{status}_teams" not in given

    def _singles_follow(self, status: str | None, later: Sequence[Step]) -> bool:
        """Whether the next count shows that in this line a count with no word for it is of singles."""
        after = later[0] if later else None
        if not isinstance(after, Count):
            return False
        if after.resource is None:
            return any(value.column == f"{after.status}_teams" for each in self.entries[-1].readings for value in each)
        return after.resource == Resource(teams=True) and after.status in (status, None)


def entry_of(
    count: Count,
    resource: Resource,
    status: str | None,
    teams: Sequence[bool],
    legend: Sequence[str],
    maybe_type: str | None = None,
) -> Entry:
    """Every reading of one count that the form can hold, and the first reason for doubt."""
    kind, doubts = resource.kind, []
    ways, doubt = _ways(count, status, legend)
    if kind is None:
        return Entry([], "Which kind of resource is that?", corrects=count.corrects)
    types = types_of(resource)
    about = topic(kind, resource.type)
    if len(types) > 1:
        doubts.append("That names more than one type. Give each type its own count.")
        about = any_type(kind)
    elif maybe_type:
        types = [maybe_type, None]
        doubts.append(f"Are those type {maybe_type} as well?")
    doubts += [fault_of(kind, type_, all(teams)) for type_ in types]
    types = [type_ for type_ in types if type_ is None or type_ in KINDS[kind].types] or [None]
    teams = list(teams) if KINDS[kind].team else [False]
    if any(number > MOST for way in ways for _, number in way):
        doubts.append(f"A count cannot be above {MOST:,}.")
    readings = []
    for type_ in types:
        for in_teams in teams:
            for way in ways:
                values = tuple(Value(kind, type_, _field(each, in_teams), number) for each, number in way)
                readings.append(values)
                if in_teams and any(each == "open" for each, _ in way):
                    doubts.append("Open requests are counted in single resources, and not in strike teams.")
                    size = KINDS[kind].team
                    readings.append(
                        tuple(v._replace(number=v.number * size) if v.column == "open" else v for v in values)
                    )
    readings = [reading for reading in readings if all(value.number <= MOST for value in reading)]
    return Entry(readings, next(filter(None, [*doubts, doubt]), ""), about, count.corrects)


def _field(status: str, teams: bool) -> str:
    return f"{status}_teams" if teams and status != "open" else status


def _ways(count: Count, status: str | None, legend: Sequence[str]) -> tuple[list[list[tuple[str, int]]], str]:
    """The statuses and numbers that a count may stand for."""
    token = count.token
    if token.role == "pair":
        said = "/".join(map(str, token.value))
        if len(token.value) != len(legend):
            order = ("assigned", "available", "open")[: len(token.value)]
            ways = [list(zip(order, token.value, strict=True))] if len(token.value) == len(order) else []
            return ways, f"{said} does not fit {'/'.join(legend)}."
        doubt = f"{said} means {'/'.join(legend)}, but it stands under “{status}”." if status else ""
        return [list(zip(legend, token.value, strict=True))], doubt
    doubt, numbers = token.value if token.role == "unsure" else ("", (token.value,))
    statuses = [status] if status else ["assigned", "available"]
    return [[(each, number)] for number in numbers for each in statuses], doubt or ("" if status else NO_STATUS)
