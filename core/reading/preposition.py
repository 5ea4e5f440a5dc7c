"""The score sheet's factors, from typed shorthand (`wind 30, RH 8, 3 days`) or a pasted Red Flag Warning.

Every typed number must find its factor, or it is asked about. A warning is prose: its weather is scored at the worst
that it gives, and its other numbers are left alone.
"""

import re
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from core.preposition.score import CONFIDENCE, FACTORS, Mark, Score
from core.reading import forecast_values as values
from core.reading.forecast_pairs import BLANK, ELSEWHERE, UNSURE, WEATHER, clause_after, factors, pair
from core.reading.forecast_words import GUST, NOISE, OTHER, Token, tidy, tokens
from core.reading.typed import Choice, Question, bare

LONGEST = 40_000
MOST_NUMBERS = 400
_WARNING = re.compile(
    r"(?:^|(?<=[.:!] )) ?(?:winds?|(?:relative )?humidity|timing|impacts?|affected area|what|where) ?\.\.\."
    r"|national weather service"
    r"|fire weather message|(?:warning|watch) (?:is |now |remains )*in effect",
    re.M,
)
# Under one of these, a number does not carry on from the weather above it.
_OTHER_HEADING = re.compile(r"\b(?:impacts?|thunderstorms?|lightning|fuels|timing|when|where|details) ?\.\.\.(?! ?lal)")
_LEVEL = r"(?:very )?(?:none|no|zero|low|mod(?:erate)?|med(?:ium)?|high|hi)"
_LEVELS = rf"{_LEVEL}(?:(?: to | or | ?[-/] ?){_LEVEL})?\b"
_CONFIDENCE = re.compile(
    rf"(?:\b(?P<before>{_LEVELS})[ -](?:forecast(?:er)?'?s? )?)?\bconf(?:idence)?\b"
    r"(?:(?:\.|[ :=(-]|\b(?:level|is|of|remains|rated|for severe fire weather|probable or significant)\b|\))*"
    rf"(?P<after>{_LEVELS})(?(before)(?! (?:rh|hum|temp|wind|red|orange|draw|light|\d))))?"
)
_DOUBT = {"not", "no", "isn't", "was", "were", "yesterday", "?", "if", "unless", "except", "instead", "wrong", "by"}
_DOUBT |= {"national", "maybe", "either"}
_PAST = {"yesterday", "yesterday's", "was", "were", "brought", "previous", "observed", "reached", "gusted"}
# What is not scored, and is asked about when it is all that was said of its factor.
_STAND_INS = {
    "wind": (r"^(?:(?:winds? )?gust|peak|outflow|downdraft|g )", "Gusts are not scored. What is the sustained wind?"),
    "rh": (r"recover|^max", "The night's humidity is not scored. What is the day's lowest RH?"),
}


@dataclass
class SheetReading:
    """`cleared` factors were said to be blank. `unscored` is weather that was named and is no factor."""

    marks: dict[str, Mark] = field(default_factory=dict)
    cleared: list[str] = field(default_factory=list)
    unscored: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    warning: bool = False


def too_long(typed: str) -> SheetReading:
    return SheetReading(
        questions=[Question(typed[:60], "That is too long to read. Paste only the part for your area.")]
    )


def read_factors(typed: str) -> SheetReading:
    if len(typed) > LONGEST:
        return too_long(typed)
    text = tidy(typed)
    reading = SheetReading(warning=bool(_WARNING.search(text)))
    if reading.warning:
        # The Weather Service wraps its lines mid-sentence, and closes with what a warning means in general.
        # A copy from a web page has an empty line at each wrap.
        text = re.sub(r"(?<=\d-)\n\n?(?=\d|hour|hr)", "", text)
        text = re.sub(r"(?<=[^\n.]) ?\n\n? ?(?=[^\n])(?![a-z ]{1,40}\.\.\.)", " ", text)
        text = re.sub(r"(?:warning|watch) means(?:[^.\n]|\.\.\.)*", "", text)
        text = _OTHER_HEADING.sub(f". {ELSEWHERE} ", text)
    row = tokens(_CONFIDENCE.sub(lambda found: _confidence(found, reading), text))
    if sum(bool(token.quantity) for token in row) > MOST_NUMBERS:
        return too_long(typed)
    owners = pair(row, reading.warning)
    _score_quantities(row, owners, reading)
    _check_labels(row, owners, reading)
    for question in reading.questions:
        reading.marks.pop(question.topic, None)
    return reading


def read_as_json(text: str) -> dict[str, Any]:
    """What `macsbot read prepo` prints. There is no score while anything is in question."""
    reading = read_factors(text)
    questions = reading.questions
    if not (questions or reading.marks):
        questions = [Question(text[:60], "I found no factor in that. Try `wind 30, RH 8, LFM 55, 3 days`.")]
    score = Score(reading.marks)
    total = {"points": score.points, "score": float(score.score), "event": score.event.value}
    total["borderline"] = score.borderline
    return (dict.fromkeys(total) if questions else total) | {
        "factors": {key: vars(reading.marks[key]) for key in FACTORS if key in reading.marks},
        "blank": score.blank,
        "unscored": reading.unscored,
        "questions": [{"quote": q.quote, "why": q.why, "choices": [c.text for c in q.choices]} for q in questions],
    }


def is_chatter(reading: SheetReading, text: str) -> bool:
    """True for talk that must not hold up the score: `the wind is picking up`, `call me in 10`, `is RH 8 right?`."""
    if bare(text).endswith("?") and len(text.split()) > 2 and len(reading.marks) < 2:
        return True
    has_value = any(any(map(str.isdigit, each.quote)) and (each.topic or each.choices) for each in reading.questions)
    is_terse = bool(reading.questions) and len(text.split()) <= 2
    return not (reading.marks or reading.cleared or has_value or is_terse)


def numbers_in(text: str) -> set[float]:
    return {float(number) for number in re.findall(r"[0-9]*\.?[0-9]+", text)}


def _confidence(found: re.Match[str], reading: SheetReading) -> str:
    """Confidence is the one factor given in words, so it is taken out before the numbers are paired."""
    sides = [side for side in (found["before"], found["after"]) if side]
    if not sides:
        return found[0]
    levels = [max(_level(word) for word in re.findall(_LEVEL, side)) for side in sides]
    negated = re.search(r"(?:not|n't)(?: \w+)? $", found.string[max(0, found.start() - 16) : found.start()])
    if negated or len(set(levels)) > 1 or found.string[found.end() :].startswith("?"):
        reading.questions.append(values.ask("confidence", found[0], "Which confidence is it?", *CONFIDENCE))
    else:
        _keep(reading, "confidence", Mark(CONFIDENCE[levels[0]], levels[0]), found[0], worst=False)
    return ","


def _level(word: str) -> int:
    return {"l": 1, "m": 2, "h": 3}.get(word.removeprefix("very ")[0], 0)


def _score_quantities(row: list[Token], owners: dict[int, int], reading: SheetReading) -> None:
    for index, key, runs_on in factors(row, owners, reading.warning):
        token, label = row[index], row[owners[index]] if index in owners else None
        quote = f"{label.text} {token.text}" if label else token.text
        assert token.quantity
        if key in (GUST, OTHER):
            reading.unscored.append(quote if label else f"{key} {quote}")
        elif key == UNSURE:
            reading.questions.append(_whose(token))
        elif not key:
            is_listed = index > 0 and row[index - 1].quantity and set(token.gap) <= {".", ","}
            if not reading.warning or is_listed or token.quantity.unit in ("percent", "mph"):
                reading.questions.append(_whose(token))
        elif token.gap[-1:] == ("by",) or _is_doubted(row, index, owners.get(index, index), reading.warning):
            reading.questions.append(values.ask(key, quote, f"I am not sure of that. What is {FACTORS[key].typed}?"))
        elif key == "duration" and _is_part_of_a_day(row, index, reading.warning):
            reading.questions.append(values.ask(key, quote, "How many days does the whole event last?"))
        elif key == "confidence":
            reading.questions.append(values.ask(key, quote, "Confidence is given in words. Which?", *CONFIDENCE))
        elif isinstance(mark := values.mark(key, token.quantity, quote), Question):
            reading.questions.append(mark)
        else:
            _keep(reading, key, mark, quote, worst=runs_on or (reading.warning and key in WEATHER))


def _is_part_of_a_day(row: list[Token], index: int, prose: bool) -> bool:
    """A warning's duration is often the critical hours of each day."""
    given = row[index].quantity
    is_short = prose and given is not None and given.unit == "hours" and given.high < 24
    return is_short or row[index + 1].gap[:1] in (("each",), ("per",), ("daily",))


def _is_doubted(row: list[Token], number: int, label: int, prose: bool) -> bool:
    """Whether a word such as `not` or `was`, or a question mark, stands in the clause. In prose, only the past does."""
    first, last = sorted((number, label))
    before = re.split("[.,]", " ".join(row[first].gap))[-1].split()
    after = clause_after(row, last)
    between = row[last].gap if first != last else ()
    if prose:
        return bool(_PAST & {*before, *between} or "yesterday" in after)
    return bool(_DOUBT & set(between) or (_DOUBT - {"by", "?"}) & set(before) or {"?", "yesterday"} & set(after))


def _whose(token: Token) -> Question:
    assert token.quantity
    likely = ("rh", "lfm") if token.quantity.unit == "percent" else ("wind",) if values.implied(token.quantity) else ()
    choices = tuple(Choice(text := f"{FACTORS[key].typed} {token.text}", text) for key in likely)
    words = re.split(f"[.,]|{NOISE}|{ELSEWHERE}", " ".join(token.gap))[-1].split()[-2:]
    return Question(" ".join((*words, token.text)), "Which factor is that? Name it, as in `wind 30`.", choices)


def _keep(reading: SheetReading, key: str, mark: Mark, quote: str, *, worst: bool) -> None:
    earlier = reading.marks.get(key)
    if earlier and earlier.value != mark.value and not worst:
        why = f"{FACTORS[key].label} is given twice. Which is it?"
        reading.questions.append(values.ask(key, quote, why, earlier.value, mark.value))
    elif earlier is None or mark.points > earlier.points:
        reading.marks[key] = mark


def _lost_its_number(row: list[Token], label: int) -> bool:
    """Whether the label's sentence goes on to a number."""
    sentence = takewhile(lambda token: "." not in token.gap, row[label + 1 :])
    return any(token.quantity and values.fits(row[label].key, token.quantity) for token in sentence)


def _check_labels(row: list[Token], owners: dict[int, int], reading: SheetReading) -> None:
    """A factor that is named and given no value is asked about, unless it is said to be blank."""
    paired = set(owners.values())
    for index, token in enumerate(row):
        if token.key not in FACTORS or index in paired or token.key in reading.marks:
            continue
        if token.key in reading.cleared or any(question.topic == token.key for question in reading.questions):
            continue
        said = clause_after(row, index)
        if BLANK & set(said) or said[:2] in (["not", "available"], ["not", "known"]):
            reading.cleared.append(token.key)
        elif reading.warning and token.key in ("wind", "rh") and _lost_its_number(row, index):
            why = f"I could not tell which number is {FACTORS[token.key].typed}. What is it?"
            reading.questions.append(values.ask(token.key, token.text, why))
        elif not reading.warning and token.text not in ("county", "area", "oa", "op area", "macs", "red", "orange"):
            name, levels = FACTORS[token.key].typed, CONFIDENCE if token.key == "confidence" else ()
            why = f"I found no value for {name}. What is it?"
            reading.questions.append(values.ask(token.key, " ".join((token.text, *said[:4])), why, *levels))
    colors = {row[index].text[:3] for index in paired if row[index].key == "red_days"}
    if {"red", "ora"} <= colors:
        reading.questions.append(values.ask("red_days", "red and orange days", "How many are there in all?"))
    for key, (pattern, why) in _STAND_INS.items():
        given = [each for each in reading.unscored if re.search(pattern, each)]
        if given and key not in (*reading.marks, *reading.cleared, *(each.topic for each in reading.questions)):
            reading.questions.append(values.ask(key, given[0], why))
