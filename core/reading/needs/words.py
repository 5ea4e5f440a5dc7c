"""The vocabulary of critical needs, beyond the kinds of the MACS 405."""

from core.reading.resource_words import RESOURCES, Resource
from core.reading.tokens import Lexicon, Meaning, meanings, phrases

KIND_CODES = {"engine": "WE", "crew": "HC", "dozer": "BD", "helicopter": "AR", "air_tanker": "AF"}
STRUCTURE_TYPES = ("1", "2")

_FIXED_WING = """fixed wing, fixed wings, fixed wing aircraft, fixed, lead plane, lead planes, leadplane,
    leadplanes, air attack, air attacks, air attack platform, air attack platforms, asm, asms, scooper, scoopers,
    super scooper, super scoopers, maffs, infrared flight, infrared flights, air tactical, recon plane, ir plane,
    ir flight, ir flights"""
# NWCG position codes. A digit after one, as in SOF2, is part of it.
_POSITIONS = """divs, dozb, felb, heqb, engb, crwb, firb, stl, stls, sten, stcr, steq, stdz, tfld, tflds, fban, ltan,
    imet, sof, sofr, osc, opbd, ict, psc, lsc, fsc, pio, piof, iof, lofr, atgs, asgs, aobd, hlco, heb, hebm, hmgb,
    hecm, sitl, resl, docl, dmob, giss, gis, fobs, femo, reaf, coml, comt, rado, medl, emtf, empf, emt, emts,
    fdul, facl, spul, gsul, bcmg, eqpm, ordm, rcdm, secm, proc, ptrc, eqtr, sckn, stam, fal, fala,
    falb, falc, invf, arep, stps, thsp, imt, imts, ic"""
_TITLES = """overhead, oh, supervisor, sup, supe, director, officer, chief, boss, bosses, leader, manager, analyst,
    coordinator, specialist, observer, advisor, dispatcher, faller, sawyer, medic, paramedic, meteorologist, commander,
    operator, investigator, technician, recorder, u.l, divsup, incident management team, management team"""


def _with_plurals(listed: str) -> str:
    return ", ".join(f"{word}, {word}s" for word in phrases(listed))


_ENTRIES: dict[str, Meaning] = {
    **RESOURCES,
    **meanings("resource", {Resource(code="AF", what=words): words for words in phrases(_FIXED_WING)}),
    **meanings("resource", {Resource(code="AF"): "af", Resource("helicopter"): "ar", Resource("dozer"): "bd"}),
    **meanings("resource", {Resource("engine", code="SE"): "se"}),
    **meanings("we", "we"),
    **meanings("position", _with_plurals(_POSITIONS)),
    **meanings("title", _with_plurals(_TITLES)),
    **meanings("aircraft", "aircraft, air, aviation, air resources, air support, aircrafts"),
    **meanings("other", "ot, other, other resources"),
    **meanings("break", "and, plus, also, as well as, along with"),
    **meanings(
        "purpose",
        """for, to, at, in, on, due to, because, by, near, from, with, w/, until, through, asap, immediately, tonight,
        below, tomorrow, today, if, when, as, preferably, preferred""",
    ),
    **meanings("aside", "or larger, or better, or bigger, or equivalent, or above, or higher, or similar, or greater"),
    **meanings("note", "all types, any type, any types, all kinds, of any type, of all types, any kind"),
    **meanings("article", {1: "a, an"}),
    **meanings("no", "no, not, don't, no longer, without, cancel, release, released, releasing"),
    **meanings(
        "filler",
        """need, needs, needed, needing, require, requires, required, request, requests, requesting, requested, want,
        critical, critically, urgent, urgently, still, of, the, ea, each, x, qty, more, additional, another, extra, all,
        any, some, is, are, please, pls, thanks, resources, resource, i, only, just, total, could use, looking for""",
    ),
}
LEXICON = Lexicon(_ENTRIES, fuzzy=("resource", "type", "title", "aircraft"), also="strike, team, teams, water, attack")
# A full stop after one of these may only shorten it.
SHORTENED = set(phrases("div, st, no, eng, engs, dzr, doz, sup, ops, asst, mt, hwy, rd, heli, hel, misc, approx"))
# Any other word of four capitals is taken for a position code.
SUPPLIES = set(
    phrases("fuel, food, hose, foam, pump, maps, tent, camp, help, cots, kits, saws, vans, tank, utvs, atvs, mres")
)
# After a need's purpose, one of these starts a further need.
SUPPORT = {word.rstrip("s") for word in SUPPLIES} | set(
    phrases("""unit, caterer, catering, kitchen, shower, toilet, trailer, generator, radio, repeater, lowboy, lowbed,
    transport, masticator, excavator, grader, skidgine, chipper, buncher, retardant, supplie, equipment, support""")
)
NOTHING = set(phrases("""none, no, nothing, nil, na, n, a, 0, zero, nope, met, filled, adequate, sufficient, enough"""))
NOTHING_MORE = set(
    phrases("""at, this, time, now, right, currently, current, today, for, the, moment, present, needs, need,
    needed, critical, resource, resources, have, has, been, are, is, all, assigned, incident, additional, further,
    more, new, we, our, on, scene, hand, requested, required, outstanding, orders, requests, to, report, else,
    thanks, reported, unmet, being, what, anticipated, identified, yet, other, period, operational, shift, longer,
    any, applicable, not""")
)
