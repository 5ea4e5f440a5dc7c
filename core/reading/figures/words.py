"""The vocabulary of a resource status report."""

from core.reading.resource_words import RESOURCES, Resource
from core.reading.speech import SPEECH
from core.reading.tokens import Lexicon, meanings, phrases

STATUS_WORDS = {
    "assigned": """assigned, asgn, asgnd, asgd, asg, assgn, assgnd, assn, assnd, assd, assign, asnd, committed,
        commit, comm, cmtd, cmt, comm'd, out, deployed, depl, dispatched, on assignment, on assignments,
        on incident, on incidents, on fires, in use, sent out""",
    "available": """available, avail, avl, avbl, avlb, avble, avlbl, aval, av, availability, free, ready, ready to go,
        available to be assigned, available to be deployed, available to go out, available to assign,
        available to commit, available to send, available to deploy, available to respond, available to go""",
    "open": """open, unfilled, utf, utfs, utf'd, unable to fill, outstanding, not filled, open request, open requests,
        open order, open orders, unfilled request, unfilled requests, unfilled order, unfilled orders, utf requests,
        utf orders, outstanding requests, outstanding orders, requests open, orders open, requests unfilled,
        orders unfilled, request open, order open, requests outstanding, orders outstanding""",
}
_FILLERS = """
    down to, back to, back up to, all other resources, all others, all else, everything else, if anyone needs,
    if anybody needs, if you need, north, south, east, west, norcal, socal, home, dispatch, assignment, assignments,
    deployment, response, use, tally, inventory, availability report, summary, picture, situation, snapshot, breakdown,
    rundown, fleet, department, forest, various, across the state, system wide, area, region, leaves, leaving, gives,
    wise, x, ea, each, qty, quantity, count, counts, total, totals, in total, all, both, resource, resources, units,
    unit, equipment, apparatus, aircraft, aviation, air, ground, left, statewide, locally, local, countywide,
    regionwide, region wide, unit wide, agency, elsewhere, immediately, staffed, fully, fully staffed, already,
    out of area, out of county, out of state, out of region, out of unit, out of jurisdiction, out of district,
    off forest, off unit, mutual aid, if needed, if requested, if required, if necessary, as needed, on request,
    upon request, initial attack only, ok, okay, tactical, exclusive use, cwn, call when needed, contract, contracted,
    private, federal, fed, state, county, government, gov, lg, wildland, large, night flying, own, owned, cal fire,
    calfire, cdf, cal oes, caloes, oes, usfs, fs, forest service, blm, bia, fws, usfws, nps, park service,
    contract counties, national guard, guard, dod, ccc, cdcr, same day, ics, kind, think so
"""
_NO = "no, not a single, aren't any, don't have any, do not have any, haven't any, haven't got any, have not got any"
_WHO, _WANTS = "anyone, anybody, someone, somebody, you", "need, needs, want, wants, can use, is interested"
_HEDGES = """
    goal, target, minimum, maximum, min, max, think, believe, projected, projecting, projection, forecast, expect,
    expected, expecting, anticipate, anticipated, anticipating, planned, planning, unstaffed, not staffed, no staffing,
    once, when, pending, provided, depending, not until, not yet, next shift, weekend, might
"""
# None of these is a status for sure. Each is listed under the one to offer for it, if any.
_OTHER_STATES = {
    "available": """can send, can spare, can offer, can provide, offering, unassigned, uncommitted, staged, standby,
        in quarters, in service, on hand""",
    "open": """need, needs, needed, on order, ordered, ordering, requested, requesting, request, want, wanted,
        looking for, short""",
    "assigned": """en route, enroute""",
    None: """helitack, model, seats open, unavailable, unavail, not available, not avail, out of service, oos,
        out of commission, out for repair, out for repairs, out for maintenance, out sick, timed out, out of, down,
        broken, broke, mechanical, maintenance, repair, repairs, in shop, the shop, grounded, resting, r&r,
        days off, off duty,
        released, release, releasing, demob, demobed, demobbed, demobing, returning, returned, reassigned, lost,
        added, add, adding, including, includes, incl, of which, excluding, reserve, reserves, covering, backfill,
        task force, task forces, tf, brush truck, brush trucks, fire truck, fire trucks""",
}
# A full stop after one of these may only shorten it.
SHORTENED = set(phrases("eng, engs, doz, dzr, crw, hel, heli, st, asgn, asgd, assgn, comm, avail, avl, av"))
# What comes before one of these only says who is reporting.
REPORTING = set(phrases("has, have, got, we've, reports, reporting, report, shows, showing, show, here, currently"))

LEXICON = Lexicon(
    {
        **SPEECH,
        **RESOURCES,
        **meanings("filler", _FILLERS),
        **meanings("filler", ", ".join(f"if {who} {wants}" for who in phrases(_WHO) for wants in phrases(_WANTS))),
        **meanings("hedge", _HEDGES),
        **meanings(
            "doubt", "will, we'll, they'll, would, should, should be, going to, gonna, up to, becoming, coming, next"
        ),
        **meanings("state", _OTHER_STATES),
        **meanings("status", STATUS_WORDS),
        **meanings("resource", {Resource("other"): "other resource, other resources, misc, miscellaneous"}),
        **meanings("other", "other"),
        **meanings(
            "place",
            "until, through, thru, to, on, at, in, for, from, near, across, within, outside, throughout, via, per",
        ),
        **meanings("break", "with, w/"),
        **meanings("+", "plus, along with, as well as"),
        **meanings("number", {0: "none, nil, nada, zip, zilch, nothing"}),
        **meanings("article", {1: "a, an", 0: _NO}),
        **meanings("drawdown", "drawdown, draw down, drawdown level, draw down level, dd, dd level, drawdown status"),
        **meanings("day", "monday, tuesday, wednesday, thursday, friday, saturday, sunday, tonight"),
        **meanings("level", "level, lvl"),
        **meanings("unknown", "n/a, na, tbd, unknown, unk, to follow"),
        **meanings("follow_up", "will update, will advise, will send, let me know, let us know, call, lmk, questions"),
        **meanings(
            "thing",
            """minutes, mins, hours, days, people, person, persons, reps, members, staff, personnel, firefighters,
            fires, starts, incidents, homes, structures, injuries, lines, rooms, slots, spots, times, things, items,
            calls, locations, stations""",
        ),
    },
    fuzzy=("resource", "status", "type", "drawdown"),
    also="""strike, team, teams, water, hand, requests, unavailable, unassigned, uncommitted, reassigned, tomorrow,
        yesterday""",
)
