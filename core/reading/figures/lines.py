"""Reads a reply line by line: what is a heading, what is a report, and what is chatter."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from core.reading.figures.clauses import Lead, Unreadable
from core.reading.figures.counts import NO_STATUS, CountWalker, share
from core.reading.figures.doubts import doubt_in
from core.reading.figures.entries import Entry, FigureLine, Value, topic
from core.reading.figures.headings import Headings
from core.reading.figures.phrasing import COUNTS, agency_in, tokens_of
from core.reading.figures.sentences import is_chatter, steps_in
from core.reading.resource_phrases import fault_of
from core.reading.resource_words import Resource
from core.reading.speech import UNFIXED
from core.reading.tokens import LONGEST_LINE, TOO_LONG, Token, cleaned, has, peek, split, unnumbered

DRAWDOWN = "drawdown"
_CONTENT = (*COUNTS, "resource", "status")
_BULLETED = re.compile(r"\s*[-–]\s*")


def foreign(agency: str) -> str:
    return f"That names {agency}, and figures count for your own seat. Are they yours?"


@dataclass
class FigureReply:
    """Reads one reply's lines in turn. `agencies` are the folded names of other seats."""

    agencies: Collection[str] = ()
    lines: list[FigureLine] = field(default_factory=list)
    headings: Headings = field(default_factory=Headings)
    no_change: bool = False
    drawdown: int | None = None
    _number: int = 0
    _listed: int = 0
    _correcting: bool = False

    def read(self, typed: str, *, in_list: bool = False) -> None:
        """`in_list` says that the reply has other lines, so that a leading hyphen is a bullet."""
        self._number += 1
        quote = typed.strip()
        if len(quote) > LONGEST_LINE:
            if re.search(r"\d", quote):
                self.lines.append(FigureLine(quote[:200] + "…", doubt=TOO_LONG))
            return
        whole = cleaned(_BULLETED.sub("", quote, 1) if in_list and _BULLETED.match(quote) else quote)
        text = unnumbered(whole)
        tokens = tokens_of(text, under_status=self.headings.get("status") is not None)
        if not quote:
            self.headings.end_paragraph()
        agency = agency_in(text, self.agencies)
        before = replace(self.headings, held=list(self.headings.held))
        line = self._line(quote, text, tokens, agency)
        if line and line.is_unsure and (rest := self._unstamped(tokens, in_list)) is not None:
            after, self.headings = self.headings, before
            second = self._line(quote, text, rest, agency)
            if (second is None and not has(rest, "resource")) or (second and not second.is_unsure):
                line = second
            else:
                self.headings = after
        if line is None and text != whole and not in_list and has(tokens, "resource") and has(tokens, "status"):
            line = FigureLine(quote, doubt="Is that first number a count? Write it without the mark after it.")
        if line:
            self.lines.append(line)
        self._remarks(quote, tokens, agency, line)
        self.headings.end_line()

    def _unstamped(self, tokens: list[Token], in_list: bool) -> list[Token] | None:
        """The line without a first number that may be its date, its time or its place in a list."""
        place = next((index for index, token in enumerate(tokens) if token.role in _CONTENT), 0)
        first, rest = peek(tokens, place), tokens[place + 1 :]
        marked = peek(rest, 0).role in ("link", "break", "stop", "edge")
        full = has(rest, "pair") or sum(token.role == "status" for token in rest) > 1
        if first.role == "pair":
            dated = len(first.value) == 2 and 1 <= first.value[0] <= 12 and 1 <= first.value[1] <= 31
            stamp = dated and (marked or full) and (bool(rest) or (in_list and self.headings.get("kind") is None))
        elif first.role == "number" and len(first.text) == 4 and first.text.isdigit():
            stamp = first.value < 2400 and first.value % 100 < 60 and (marked or full) and (bool(rest) or in_list)
        else:
            stamp = first.role == "number" and in_list and place == 0 and first.value == self._listed + 1
            stamp = stamp and (peek(rest, 0).role == "link" or first.start > 0)
            self._listed += stamp
        return tokens[:place] + rest if stamp else None

    def _remarks(self, quote: str, tokens: Sequence[Token], agency: str, line: FigureLine | None) -> None:
        """Takes `no change` and `drawdown 2`."""
        for clause in split(tokens, "break", "stop"):
            if has(clause, "unchanged") and not agency and not has(clause, *_CONTENT, "doubt", "hedge", "drawdown"):
                plain = all(each.role != "word" or has(clause[:index], "place") for index, each in enumerate(clause))
                # `Engines 4/2, no change` speaks of the engines alone.
                rest = any(each.text.startswith(("all", "every")) for each in clause)
                rest |= line is None or clause[0] is tokens[0]
                self.no_change |= plain and rest and not (line and line.is_unsure) and not self._of_kind(tokens, clause)
            for level in (token.value for token in clause if token.role == "drawdown" and token.value is not None):
                unsure = doubt_in([each for each in clause if each.role in ("doubt", "hedge", "later")], quote)
                if line and line.is_unsure:
                    continue
                if agency or unsure or not 1 <= level <= 3:
                    why = foreign(agency) if agency else "Give your own drawdown level now, from 1 to 3."
                    self.lines.append(FigureLine(quote, doubt=why, topic=DRAWDOWN))
                else:
                    self.drawdown = level

    @staticmethod
    def _of_kind(tokens: Sequence[Token], clause: Sequence[Token]) -> bool:
        return has(tokens, "resource") and not has(tokens, *COUNTS) and clause[0] is not tokens[0]

    def _line(self, quote: str, text: str, tokens: list[Token], agency: str) -> FigureLine | None:
        sentences = [each for each in split(tokens, "stop") if not is_chatter(each, tokens, self.headings)]
        if not any(has(sentence, *COUNTS) for sentence in sentences):
            return self._without_counts(quote, text, tokens, agency)
        line = FigureLine(quote, doubt=foreign(agency) if agency else self.headings.doubt)
        walk = CountWalker(self.headings, self._number, inline=True)
        try:
            steps = steps_in(sentences, text, line, self.headings, self._correcting)
            share(steps, self.headings)
            walk.take(steps)
            walk.finish()
            line.entries = walk.entries
            _check_corrections(line)
        except Unreadable as fault:
            named = [token.value for token in tokens if token.role == "resource" and token.value.kind]
            line.doubt, line.entries = str(fault), []
            line.topic = topic(named[0].kind, named[0].type) if named else ""
            self.headings.use()
        _offer_without_total(line)
        if line.doubt and (states := [token.value for token in tokens if token.role == "state"]):
            _offer_as(line, states[0])
        self._correcting = False
        return line

    def _without_counts(self, quote: str, text: str, tokens: list[Token], agency: str) -> FigureLine | None:
        """A heading sets what follows it. A remark ends the list that it interrupts."""
        said = [
            token for token in tokens if token.role not in ("link", "break", "stop", "filler", "time", "aside", "day")
        ]
        named = [token.value for token in said if token.role == "resource" and token.value.kind]
        heading = text.endswith(":") or (len(said) <= 3 and sum(token.role == "filler" for token in tokens) <= 1)
        self._correcting = has(said, "fix")
        if named and not has(said, "word") and (found := _without_number(quote, tokens, named[0])):
            return found
        unsure = next((token for token in said if token.role in ("hedge", "later", "state")), None)
        if heading and (agency or unsure):
            word = text[unsure.start : unsure.end] if unsure else ""
            self.headings = Headings(doubt=foreign(agency) if agency else f"That stands under “{word}”.")
        elif has(said, "word", "thing", "doubt", "hedge", "state", "follow_up") or agency:
            self.headings = Headings(
                legend=self.headings.legend, doubt="" if text.endswith(":") else self.headings.doubt
            )
        elif has(said, "status") or any(token.text in ("today", "now", "currently") for token in tokens):
            self.headings.doubt = self.headings.doubt if "“" not in self.headings.doubt else ""
        if heading or not has(said, "word", "thing", "doubt", "hedge", "state", "follow_up"):
            leads = [token for token in said if token.role in ("resource", "status", "legend")]
            walk = CountWalker(self.headings, self._number, inline=False)
            unknown = any(a.role == "resource" and b.role == "word" for a, b in pairwise(tokens))
            for role in "resource", "status":
                values = [token.value for token in leads if token.role == role]
                kinds = {value.kind for value in values if value.kind} if role == "resource" else set(values)
                if len(kinds) > 1 or (unknown and role == "resource"):
                    leads = [token for token in leads if token.role != role]
                    self.headings.drop(*(("kind", "type", "teams") if role == "resource" else ("status",)))
            walk.take([Lead(token) for token in leads])
        return None


def _without_number(quote: str, tokens: Sequence[Token], resource: Resource) -> FigureLine | None:
    """`Dozers unavailable` and `engines 12:10` may mean a count, and give none."""
    about = topic(resource.kind, resource.type)
    said = {token.value if token.role == "status" else token.text for token in tokens}
    denied = "available" in said and said & {"not", "don't", "aren't", "isn't", "no longer"}
    if denied or said & {"unavailable", "unavail", "not available", "not avail"}:
        if resource.kind is None or fault_of(resource.kind, resource.type, None) or quote.endswith(":"):
            return None
        none = Value(resource.kind, resource.type, "available", 0)
        return FigureLine(quote, [Entry([(none,)], "Does that mean that none is available?", about)])
    if any(one.role in ("resource", "status", "link") and other.role == "stamp" for one, other in pairwise(tokens)):
        return FigureLine(
            quote, doubt="That looks like a time or a date. Write counts as assigned/available.", topic=about
        )
    return None


def _check_corrections(line: FigureLine) -> None:
    """In mid-line a correction must say again something that it replaces."""
    plain = {value.key for each in line.entries if not each.corrects for one in each.readings for value in one}
    fixes = {value.key for each in line.entries if each.corrects for one in each.readings for value in one}
    if plain and fixes and not plain & fixes:
        line.doubt = line.doubt or UNFIXED


def _offer_as(line: FigureLine, status: str | None) -> None:
    """`Can send 2` is offered as available. `2 in the shop` is offered as nothing, beside the rest of its line."""
    for entry in (entry for entry in line.entries if entry.doubt == NO_STATUS):
        values = entry.readings[0] if entry.readings and status else ()
        teams = any("_" in value.column for value in values)
        likely = [tuple(value._replace(column=f"{status}{'_teams' * teams}") for value in values)]
        entry.doubt = line.doubt
        entry.readings = likely * (bool(values) and not (teams and status == "open")) + [()] * (len(line.entries) > 1)


def _offer_without_total(line: FigureLine) -> None:
    """In `16 engines: 12 assigned, 4 available` the likely reading leaves the first number out."""
    unsure = [entry for entry in line.entries if entry.doubt]
    if len(unsure) == 1 and len(line.entries) > 1 and len(unsure[0].readings) == 2 and unsure[0].doubt == NO_STATUS:
        given = {value.key for entry in line.entries if not entry.doubt for value in entry.readings[0]}
        if any(value.key in given for reading in unsure[0].readings for value in reading):
            unsure[0].readings.append(())
