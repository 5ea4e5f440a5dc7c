"""Cuts a line of needs into one part for each need, and says what each part holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from core.reading.needs.words import LEXICON, SHORTENED
from core.reading.resource_phrases import joined, with_ranges, with_resources
from core.reading.resource_words import Resource
from core.reading.tokens import Token, has, peek, scan, spelled_numbers

COUNTS = ("number", "unsure")
_NAMES = ("resource", "position", "title", "aircraft")
_BREAKS = ("break", "stop", "/", "+")


@dataclass
class Part:
    """`head` names the need, and `note` is its purpose or place. `joint` is the word or mark before it."""

    head: list[Token] = field(default_factory=list)
    note: list[Token] = field(default_factory=list)
    joint: str = ""

    @property
    def counts(self) -> list[Token]:
        return [token for token in self.head if token.role in COUNTS]

    @property
    def resource(self) -> Resource | None:
        """All that the head says of one resource, or None where it names two."""
        found: Resource | None = Resource()
        for token in self.head:
            if found and token.role == "resource":
                found = joined(found, token.value)
        return found


def parts_of(text: str) -> list[Part]:
    tokens = with_ranges(with_resources(_settled(spelled_numbers(LEXICON.tag(scan(text))))))
    parts, depth = [Part()], 0
    for index, token in enumerate(tokens):
        part, after = parts[-1], peek(tokens, index + 1)
        depth = max(0, depth + {"(": 1, ")": -1}.get(token.role, 0))
        if token.role in _BREAKS and not depth and _ends_part(part, tokens, index):
            parts.append(Part(joint=token.text))
        elif token.role == "(" and after.role == "number" and not part.counts and _names_next(tokens, index + 1):
            # `Engines (4 type 1, 2 type 3)` lists them under a heading.
            depth = 0
            parts.append(Part(joint=":"))
        elif token.role == ")" and not part.note:
            continue
        elif part.note or (token.role in ("purpose", "note", "(", "later", "time") and has(part.head, *_NAMES, "word")):
            trailing_count = token.role == "number" and after.role in ("edge", *_BREAKS) and not part.counts
            counted = trailing_count and (tokens[index - 1].role == "link" or tokens[index - 1].end < token.start - 1)
            (part.head if counted and not depth else part.note).append(token)
        elif token.role == "link" and not token.glued and after.role == "word" and has(part.head, "resource"):
            part.note.append(token)
        else:
            part.head.append(token)
    return [each for part in parts if part.head or part.note for each in _run_on(part)]


def _settled(tokens: Sequence[Token]) -> list[Token]:
    """Settles the words whose meaning hangs on a neighbor."""
    out: list[Token] = []
    for index, token in enumerate(tokens):
        last, after = peek(out, len(out) - 1), peek(tokens, index + 1)
        if token.role == "number" and token.glued and last.role in ("position", "word") and last.text != "x":
            out[-1] = last.through(token, last.role)
            continue
        model = peek(out, len(out) - 2)
        if token.role == "number" and token.glued and last.glued and model.role == "word" and len(model.text) <= 2:
            # A model, as in D-8 or UH-60.
            out[-2:] = [model.through(token, "word")]
            continue
        if token.role == "we":
            code = "number" in (last.role, after.role) or after.role in ("link", "type", "edge")
            token = token.meaning("resource", Resource("engine")) if code else token.meaning("filler")
        elif token.role == "article":
            lettered = last.role == "number" or after.role == "vague"
            counted = has(tokens[index + 1 : index + 4], "number") and not has(tokens[index + 1 : index + 3], "type")
            token = token.meaning("word" if lettered else "filler" if counted else "number", 1)
        elif token.role == "vague":
            token = token.meaning("word")
        elif token.text == "." and after.role != "edge" and last.role != "number" and _is_short(last, after):
            continue
        out.append(token)
    return out


def _is_short(word: Token, after: Token) -> bool:
    """Whether a full stop shortens this word, rather than ending a sentence."""
    return word.role != ")" and (after.glued or word.text.rpartition(" ")[2] in SHORTENED)


def _names_next(tokens: Sequence[Token], index: int) -> bool:
    """Whether a need starts at this place."""
    ahead = [token for token in tokens[index : index + 5] if token.role != "filler"]
    first, second = peek(ahead, 0), peek(ahead, 1)
    return first.role in _NAMES or (first.role in COUNTS and second.role in (*_NAMES, "word", "link"))


def _ends_part(part: Part, tokens: Sequence[Token], index: int) -> bool:
    """An `and` inside a note belongs to the note, unless another need follows it."""
    token = tokens[index]
    lettered = peek(tokens, index + 1).role != "number" and len(peek(tokens, index + 1).text) == 1
    if part.note and (token.text in ("and", "&", "/") or (token.text == "," and lettered)):
        return _names_next(tokens, index + 1)
    if token.role == "/":
        return has(part.head, *_NAMES) and has(tokens[index + 1 : index + 4], *_NAMES)
    return True


def _run_on(part: Part) -> list[Part]:
    """`4 crews 2 dozers` and `crews 4 dozers 2` have no mark between their needs."""
    said = [token for token in part.head if token.role in (*COUNTS, "resource", "position")]
    count_first = bool(said) and (said[0].role in COUNTS or said[-1].role not in COUNTS)
    if len(part.counts) < 2 and part.resource is not None:
        return [part]
    parts = [Part(joint=part.joint)]
    for token in part.head:
        current = parts[-1]
        named = has(current.head, *_NAMES, "word")
        if token.role in COUNTS:
            starts = count_first and named
        elif token.role in ("resource", "position"):
            clashes = replace(current, head=[*current.head, token]).resource is None
            starts = clashes or (not count_first and named and bool(current.counts))
        else:
            starts = False
        if starts:
            last = peek(current.head, len(current.head) - 1)
            # `Type 2 hotshots` is one need, of two types.
            mistyped = token.role == last.role == "resource" and token.value.implied and not last.value.kind
            parts.append(Part(joint="or" if last.text == "or" or mistyped else " "))
        parts[-1].head.append(token)
    parts[-1].note = part.note
    return parts
