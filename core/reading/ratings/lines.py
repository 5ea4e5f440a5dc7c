"""Reads a reply line by line: which incident each rating, `ok` and need is for, and what is chatter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from core.criteria import PERIODS, Period
from core.names import listed
from core.reading.incident_names import Names
from core.reading.needs import read_needs
from core.reading.ratings.joins import CUT, reports_of
from core.reading.ratings.phrasing import tokens_of
from core.reading.ratings.statements import MOST_CHOICES, IncidentNeeds, RatingLine, Statement
from core.reading.ratings.subjects import Subject, muddle_in, parted, passages, rates, subjects_of
from core.reading.ratings.values import Unclear, values_of
from core.reading.ratings.words import AGREED, QUIET, RATED
from core.reading.tokens import LONGEST_LINE, TOO_LONG, Token, cleaned, has, peek, split, unnumbered

_WHOSE = "I cannot tell which incident each rating is for. Put each name before its ratings."
_SPANS = ("h", "hr", "hrs", "hour", "hours", "day", "days")
_LIST_NUMBER = re.compile(r"(?:\(\d\d?\)|#\d\d?|\d\d? ?[-:])\s*")
_SECTION = re.compile(r"\(?[a-d][.)]\s+(?:\d|n/a)", re.I)
_TALK = re.compile(r"\W*to\b|.*\b(?:discuss\w*|look|review|attention|rating|ratings|score|update|minute|work)\b", re.I)


def name_doubt(said: str, fits: Sequence[str], names: Names, incidents: Sequence[str]) -> tuple[str, Sequence[str]]:
    """Why a name cannot be taken, and the incidents to offer for it."""
    few = incidents if len(incidents) <= MOST_CHOICES else ()
    if fits:
        return f"“{said}” fits {listed(fits[:MOST_CHOICES])}{' and more' * (len(fits) > MOST_CHOICES)}.", fits
    if not said:
        return "Which incident is that for?", few
    return f"I know no incident called “{said[:60]}”.", names.likely(said) or few


@dataclass
class RatingReply:
    """Reads one reply's lines in turn."""

    names: Names
    incidents: Sequence[str]
    lines: list[RatingLine] = field(default_factory=list)
    # What the lines above have set: the incident, its period, the period of a whole list, and a list of needs.
    _named: list[tuple[str, list[str]]] = field(default_factory=list)
    _period: Period = "current"
    _outer: Period = "current"
    _heading: Period | None = None
    _criteria: list[Token] = field(default_factory=list)
    _listing: tuple[Period, bool] | None = None
    _unnamed: RatingLine | None = None

    @property
    def heading(self) -> str:
        """The incident that the lines so far leave named, as it was typed."""
        return self._named[0][0] if len(self._named) == 1 else ""

    @property
    def period(self) -> Period:
        return self._heading or self._outer

    def read(self, typed: str) -> None:
        quote = typed.strip()
        if len(quote) > LONGEST_LINE:
            if re.search(r"\d", quote):
                self.lines.append(RatingLine(quote[:200] + "…", [Statement(doubt=TOO_LONG)]))
            return
        text = unnumbered(cleaned(quote), lettered=not _SECTION.match(cleaned(quote)))
        tokens = tokens_of(text, self.names)
        if (place := _LIST_NUMBER.match(text)) and any(t.role == "name" and t.start == place.end() for t in tokens):
            tokens = [token for token in tokens if token.start >= place.end()]
        if not tokens:
            return
        if self._listing and _is_listed_need(tokens, text):
            statement = Statement()
            self._take_needs(statement, text, *self._listing)
            self._add(RatingLine(quote, self._for_each(statement, self._named, text)), named=False)
            return
        self._listing = None
        if not has(tokens, "number", "needs", *AGREED) and self._take_heading(tokens, text):
            return
        line = RatingLine(quote)
        reports = reports_of(self._under_criteria(tokens))
        subjects = [each for report in reports for passage in passages(report) for each in subjects_of(passage, text)]
        outer = self._opening_period(tokens)
        for subject in subjects:
            line.statements += self._statements(subject, text, line, outer)
        if line.statements and not line.unsure:
            muddles = [muddle_in(report, text) for report in reports_of(tokens)]
            muddles += [_WHOSE for token in tokens if token.text == CUT and token.value]
            line.statements[0].doubt = next(filter(None, muddles), "")
        if line.statements or line.all_ok:
            self._add(line, named=any(subject.names for subject in subjects))

    def _add(self, line: RatingLine, named: bool) -> None:
        """Lines under one unclear name make one question."""
        unnamed = len(line.statements) == 1 and not line.statements[0].incident and bool(line.statements[0].others)
        if unnamed and not named and self._unnamed:
            held, fresh = self._unnamed.statements[0], line.statements[0]
            if not held.values.keys() & fresh.values.keys():
                held.values.update(fresh.values)
                held.needs += fresh.needs
                self._unnamed.quote += f"\n{line.quote}" if len(self._unnamed.quote) < LONGEST_LINE else ""
                return
        self._unnamed = line if unnamed else None
        self.lines.append(line)

    def _take_heading(self, tokens: Sequence[Token], text: str) -> bool:
        """A line with no number may name the incident, the period or the criterion for the lines under it."""
        said = [token for token in tokens if token.role not in QUIET]
        named = [(text[token.start : token.end], token.value) for token in said if token.role == "name"]
        periods = [token.value for token in said if token.role == "period"]
        coded = [token for token in said if token.role == "criterion" and token.text[-1].isdigit()]
        if coded and len(named) >= 1 and named[0][1] and len(said) <= 4 and not text.endswith(":"):
            return False
        if named or has(said, "doubt", "hedge", "thing"):
            heading = len(named) == 1 and all(token.role in ("name", "period") for token in said)
            self._named, self._unnamed = named if heading else [], None
            self._outer, self._heading = self._heading or self._outer, None
            self._period = periods[0] if periods else self._outer
            self._criteria = []
        elif has(said, "criterion", "section"):
            self._criteria = [token for token in said if token.role in ("criterion", "section")]
        elif periods:
            self._period = self._heading = periods[0]
        return True

    def _under_criteria(self, tokens: list[Token]) -> list[Token]:
        """Turns `Evacuations: Creek 5, Glass 3` round, so that each name comes before its criterion."""
        said = [token for token in tokens if token.role in ("name", *RATED)]
        criteria = said[:1] if peek(said, 0).role == "criterion" else self._criteria
        rest = said[1:] if peek(said, 0).role == "criterion" else said
        if not criteria or [token.role for token in rest] != ["name", "number"] * (len(rest) // 2) or not rest:
            if criteria is self._criteria and rest and all(token.role == "number" for token in rest):
                tokens = [*criteria, *tokens]
            self._criteria = []
            return tokens
        turned = [token for token in tokens if token not in criteria]
        return [each for token in turned for each in ([token, *criteria] if token.role == "name" else [token])]

    def _opening_period(self, tokens: Sequence[Token]) -> Period:
        """The period for the incidents that this line names."""
        first = next((token for token in tokens if token.role in ("period", "name", *RATED)), None)
        if any(token.role == "name" and token.value for token in tokens):
            self._outer = self._heading or self._outer
        self._heading = None
        period: Period = first.value if first and first.role == "period" else self._outer
        return period

    def _statements(self, subject: Subject, text: str, line: RatingLine, outer: Period) -> list[Statement]:
        tokens, wanted = parted(subject.tokens)
        known = any(fits for _, fits in subject.names)
        if subject.names:
            self._period = outer
        statement = Statement(corrects=has(tokens, "fix"))
        agreed = [clause for clause in split(tokens, "break", "stop") if has(clause, *AGREED)]
        agreed = [each for each in agreed if not has(each, *RATED, "doubt", "hedge", "thing", "name")]
        if rates(tokens, subject, bool(self._named)):
            self._take_values(statement, tokens, text)
            statement.ok = any(has(each, "rest", "all") or each[0] is tokens[0] for each in agreed if each)
        elif agreed and not subject.names:
            everything = any(has(each, "all", "rest", "unchanged") for each in agreed)
            headed = bool(self._named) and not self.lines and not has(tokens, "all", "rest")
            line.all_ok |= everything and not headed
            statement.ok = headed
        elif agreed:
            plain = all(token.role in (*QUIET, *AGREED, "period") for token in tokens)
            line.all_ok |= known and any(has(each, "rest") and each[0].role in ("break", "stop") for each in agreed)
            statement.ok = known or (plain and any(token.text in ("ok", "okay", "no change") for token in tokens))
        elif periods := [token.value for token in tokens if token.role == "period"]:
            self._period = periods[-1]
        named = subject.names or self._named
        if wanted and (known or not has(tokens, "name")):
            self._take_wanted(statement, tokens, wanted, text, any(fits for _, fits in named))
        if not (statement.values or statement.ok or statement.needs or statement.doubt):
            if subject.names:
                self._named = subject.names if self._listing else []
            return []
        self._named = named
        return self._for_each(statement, named, text)

    def _take_values(self, statement: Statement, tokens: Sequence[Token], text: str) -> None:
        clauses = split(tokens, "break", "stop")
        kept = [token for each in clauses if has(each, "number") or not has(each, *AGREED) for token in each]
        try:
            statement.values, self._period = values_of(kept, self._period, text)
        except Unclear as unclear:
            statement.unsure(str(unclear), unclear.readings)
            return
        for clause in clauses:
            roles = ("doubt", "later", "thing", "name", "%", "~", "<", ">") if has(clause, "number") else ()
            for index, token in enumerate(clause):
                plus = token.role == "+" and (token.glued or peek(clause, index + 1).glued)
                span = token.role == "aside" and token.text.endswith(_SPANS) and has(clause[index:], "number")
                if token.role in (*roles, "hedge") or plus or span:
                    readings = [statement.values]
                    if span or token.role == "later" or token.text in ("tomorrow", "will", "by"):
                        readings = [{(period, key[1]): n for key, n in readings[0].items()} for period in PERIODS]
                        readings = readings if len(readings[0]) == len(statement.values) else [statement.values]
                    statement.unsure(f"“{text[token.start : token.end]}” leaves me unsure of that rating.", readings)
                    return

    def _take_wanted(
        self, statement: Statement, tokens: Sequence[Token], wanted: Sequence[Token], text: str, known: bool
    ) -> None:
        said = text[wanted[0].end : wanted[-1].start]
        adds = any(token.text == "also" for token in tokens[-3:])
        period = self._period
        if opening := re.match(r"\W*(?:(projected)|current|(also))\b\W*", said, re.I):
            said, period, adds = said[opening.end() :], "projected" if opening[1] else period, adds or bool(opening[2])
        said = said.strip(" :-=,;")
        denied = has(tokens[-2:], "doubt", "hedge")
        said = wanted[0].value or said
        if not said:
            self._listing = period, adds
        elif not _TALK.match(said) or any(need.code != "OT" for need in read_needs(said).needs):
            self._take_needs(statement, said, period, adds)
            needs = [need for each in statement.needs for need in each.needs]
            coded = any(need.code != "OT" or need.kind for need in needs)
            if not known and not coded:
                statement.needs, statement.doubt, statement.others = [], "", []
            elif needs and not coded and not any(need.count for need in needs) and not re.match(r"OT\b", said, re.I):
                statement.others = [(f"Needs {said}", replace(statement, others=[]))]
                statement.doubt = statement.doubt or f"Is “{said[:60]}” a critical resource need?"
            elif denied and not statement.doubt:
                statement.doubt = "I cannot tell whether that is needed."

    def _take_needs(self, statement: Statement, said: str, period: Period, adds: bool) -> None:
        reading = read_needs(said)
        for question in reading.questions[:1]:
            statement.doubt = statement.doubt or question.why
            for choice in question.choices:
                needs = [IncidentNeeds("", period, read_needs(choice.text).needs, adds)]
                statement.others.append((choice.label, replace(statement, needs=needs, doubt="", others=[])))
        if not reading.questions:
            statement.needs.append(IncidentNeeds("", period, reading.needs, adds))

    def _for_each(self, statement: Statement, named: Sequence[tuple[str, list[str]]], text: str) -> list[Statement]:
        statements = []
        for said, fits in named or [("", [])]:
            own = replace(statement, values=dict(statement.values), needs=list(statement.needs))
            if len(fits) == 1:
                own.incident = fits[0]
                own.others = [(label, replace(other, incident=fits[0])) for label, other in own.others]
            else:
                own.unnamed(*name_doubt(said, fits, self.names, self.incidents))
            statements.append(own)
        if len(statements) > 1 and any(each.needs for each in statements[0].needs):
            statements[0].doubt = statements[0].doubt or "Give each incident its own needs."
        return statements


def _is_listed_need(tokens: Sequence[Token], text: str) -> bool:
    if has(tokens, "criterion", "section", "needs", *AGREED) or (peek(tokens, 0).value and tokens[0].role == "name"):
        return False
    reading = read_needs(text)
    return bool(reading.questions) or any(need.code != "OT" or need.count for need in reading.needs)
