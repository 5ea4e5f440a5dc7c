"""The vocabulary of incident ratings."""

from core.criteria import CRITERIA
from core.reading.speech import SPEECH
from core.reading.tokens import Lexicon, meanings

RATED = ("criterion", "miscoded", "section", "number")
AGREED = ("ok", "unchanged")
QUIET = ("filler", "link", "break", "stop", "time", "stamp", "aside", "on", "(", ")", "/", "+", "fix")
CRITERION_WORDS = {
    "A1": "evacuation, evac, evacs, evacuating, evacuation orders",
    "A2": """road closure, roads, road, closures, closure, highway, highways, hwy, hwys, freeway, freeways, rds,
        highway closures, hwy closures, freeway closures, rd closures""",
    "A3": """fire behaviour, behavior, behaviour, behav, fire behav, fb, weather, wx, fire weather, fire wx,
        extreme fire behavior, fire behavior/weather, fire behavior/wx, behavior/weather, fire behavior or weather""",
    "B1": "structure, struct, structs, struc, strucs, homes, structures threatened, structure threat",
    "B2": "community, communities, comm loss, communities at risk, community risk",
    "B3": "infra, infrastr, critical infrastructure",
    "C1": "culture, historical, historic, heritage, cultural resources, historical/cultural, cultural/historical",
    "C2": "natural resources, natural resource, nat res, nat resources, natural res, environmental",
    "C3": "commercial resources, commercial resource",
    "C4": "econ, economy, economics, economic impact, econ impact",
    "D1": "complex, incident complexity, cplx",
    "D2": "contain, timely containment, containment potential, cont",
}
# `3 structures` may be a count of structures.
COUNTABLE = ("A1", "A2", "B1", "B2")
SECTION_WORDS = {
    "A": "life, life safety, life and safety, life & safety, life/safety, safety",
    "B": "property",
    "C": "resources, resource issues",
    "D": "complexity/duration",
}
_FILLERS = """
    put me down, put us down, comes in, coming in, come in, remains at, sits, holds, hold, raising, lowering, bumping,
    moving, changing, setting, putting, keeping, rating of, score of, rate, rates, rated, rating, ratings, score,
    scores, scored, scoring, give, gives, giving, gets, put, set, go, going, goes, went, call, calling, make, change,
    changed, move, moved, moves, bump, bumped, raise, raised, lower, lowered, drop, dropped, drops, increase, decrease,
    keep, leave, stays, stay, i'd, we'd, i'll, we'll, would, should, be, say, think, recommend, suggest, propose, see,
    like, let's, section, sec, criteria, criterion, values, at, to, up to, down to, back to, with, in, from, re,
    regarding, about the, look, looks, looking, sounds, sound, seems, period, out of 5, out of five, respectively,
    threat, threats, potential, risk, impact, level, input, audio, usfs, fs, blm, nps, bia, fws, cal fire, calfire,
    cal oes, oes, forest service, thinking, also, urgently, desperately, badly
"""

LEXICON = Lexicon(
    {
        **SPEECH,
        **meanings("filler", _FILLERS),
        **meanings("criterion", {code: f"{CRITERIA[code].word}, {words}" for code, words in CRITERION_WORDS.items()}),
        **{criterion.label: ("criterion", code) for code, criterion in CRITERIA.items()},
        **meanings("section", SECTION_WORDS),
        **meanings(
            "period",
            {
                "current": "current, curr, cur, currently",
                "projected": """projected, proj, projection, projections, projecting, project, forecast, forecasted,
                    predicted, outlook""",
            },
        ),
        **meanings(
            "hedge",
            """and a half, too high, too low, remove, withdraw, delete, retract, disagree, next period, next shift,
            next op period, future""",
        ),
        **meanings("on", "on, for"),
        **meanings("all", "all, both, each, everything, across the board, straight"),
        **meanings("rest", "rest, the rest, others, all others, all the rest, everything else, all else, otherwise"),
        **meanings("through", "through, thru"),
        **meanings("doubt", "expected, anticipated, up, down, plus, higher, will, off"),
        **meanings("number", {0: "n/a, na, not applicable, none, nil, zeros, zeroes", 1: "ones", 2: "twos"}),
        **meanings("number", {3: "threes", 4: "fours", 5: "fives"}),
        **meanings(
            "ok",
            """ok, okay, o.k, good, fine, agree, agreed, concur, correct, as is, as shown, lgtm, good to go, accept,
            no objection, no objections""",
        ),
        **meanings("needs", "needs, need, critical needs, critical need, resource needs, critical resource needs"),
        **meanings("needs", {"none": "no needs, no critical needs, no resource needs, nothing needed"}),
        **meanings(
            "reason", "now that, due to, because, because of, since, given, based on, as a result of, per, bc, b/c"
        ),
        **meanings("total", "total, totals, sum, total score"),
        **meanings(
            "thing",
            """people, residents, crews, engines, dozers, helicopters, tankers, starts, fires, incidents, injuries,
            destroyed, damaged, lost, threatened, closed, contained, evacuated, burned, open, remaining to rate""",
        ),
        # One slip away from a word above, and not that word.
        **meanings(
            "word",
            """contains, container, complete, completed, nature, whether, properly, protected,
        protection, protecting, rejected, count, evaluation, evaluating, production, correctly, executed, reads,
        strict, struck""",
        ),
    },
    fuzzy=("criterion", "period"),
    also="resources, tomorrow, yesterday",
)
