"""Who may use every route. It is written apart from the routes, so that a loosened or unlisted one fails a test.

People are named by their seat. The rest have none: a `member` of the workspace, a `guest` from another, and those
whom the group's work has given a part. A handler may narrow its route further, which its own tests check.
"""

_LEADS = {"Coordinator", "Chair"}
_AGENCIES = {"CAL FIRE", "Cal OES", "Contract Counties", "BIA", "BLM", "FWS", "USFS", "NPS", "North Ops", "South Ops"}
_OFFICERS = {"ECC Duty Officer", "Unit Duty Chief", "OA Coordinator"}
_CHIEFS = {"El Dorado Hills", "Cameron Park", "Rescue", "El Dorado County Fire", "Diamond Springs", "Mosquito"}
_CHIEFS |= {"Georgetown", "Garden Valley", "Pioneer"}
_APPROVERS = {"Duty Chief", "Deputy Chief", "State Fire Chief", "Director"}
_REQUESTERS = {"OA Coordinator", "Regional Coordinator", "OA Dispatch", "Region Dispatch", "AREP", "Local Chief"}

SEATS = {
    "calmac": _LEADS | _AGENCIES | {"NMAC"},
    "mac": _LEADS | _AGENCIES | {"DOD", "National Guard"},
    "el-dorado": _LEADS | _OFFICERS | _CHIEFS | {"Dispatcher", "Operations Chief", "Unified Command"},
    "cal-oes": _LEADS | _APPROVERS | _REQUESTERS,
}
COORDINATORS = {"calmac": _LEADS, "mac": _LEADS, "el-dorado": _LEADS | _OFFICERS, "cal-oes": _LEADS}
_MAC_PARTS = {"writer", "commander", "administrator"}
_PARTS = {"calmac": _MAC_PARTS, "mac": _MAC_PARTS, "el-dorado": {"supervisor"}, "cal-oes": set()}
EVERYONE = {plan: seats | _PARTS[plan] | {"member", "guest"} for plan, seats in SEATS.items()}


def in_mac_groups(people, *others):
    return {plan: people[plan] | set(others) for plan in ("calmac", "mac")}


class Row:
    """`admitted` is by plan; under a plan that it leaves out, nobody is. Names are separated by commas."""

    def __init__(self, admitted, *, commands="", buttons="", forms="", threads=""):
        self.admitted = admitted
        kinds = {"command": commands, "button": buttons, "form": forms, "thread": threads}
        self.routes = [(kind, name.strip()) for kind, names in kinds.items() if names for name in names.split(",")]


TABLE = [
    # Anyone at all. A MICA supervisor has no seat, so `question.choose` checks the thread's own permission later.
    Row(
        EVERYONE,
        commands="macs help, macs request, macs roster",
        buttons="home.refresh, question.choose",
        forms="seat.request",
    ),
    # Anyone in the installing workspace, while MACS_ADMINS is not set.
    Row(
        {plan: people - {"guest"} for plan, people in EVERYONE.items()},
        commands="macs setup",
        buttons="group.setup",
    ),
    # Any seat, under every plan.
    Row(
        SEATS,
        commands="""
            macs actions, macs distribution, macs form, macs order, macs redflag, macs relief, macs schedule calendar,
            macs schedule show, macs status
        """,
        buttons="""
            action.done, call.here, order.close, order.issue, redflag.area, vote.aside, vote.concur, vote.withdraw
        """,
        forms="command.filing, order.blocks, order.open, request.place, request.step, seat.relief, vote.object",
        threads="call, order, vote",
    ),
    # Coordinators, under every plan.
    Row(
        COORDINATORS,
        commands="""
            macs distribution add, macs distribution remove, macs export, macs import, macs levels, macs link,
            macs schedule, macs schedule cancel, macs schedule off, macs seat, macs unlink, macs unseat, macs unsent,
            rollcall, rollcall back, rollcall end, rollcall next, rollcall skip
        """,
        buttons="""
            advice.decline, call.heard, call.next_at, call.step, distribution.remove, link.accept, link.decline,
            mailing.retry, redflag.end, schedule.cancel, seat.decline, seat.grant, sitting.heard, sitting.start
        """,
        forms="call.go_to, call.next, distribution.add, level.record, schedule.set, seat.give, vote.voice",
    ),
    # MAC groups: any seat.
    Row(
        in_mac_groups(SEATS),
        commands="""
            macs activate, macs deactivate, macs incident, macs meet, macs mode, macs pl, macs position, macs sheet,
            macs sheet 405, macs sheet 429, macs why
        """,
        buttons="405.no_change, 429.all_ok, advice.vote, import.list, incident.explain",
        forms="405.report, 429.rate, incident.pick, incident.why, level.mode, level.pl",
        threads="405, 429",
    ),
    # MAC groups: coordinators.
    Row(
        in_mac_groups(COORDINATORS),
        commands="""
            macs 405, macs 421, macs 421 close, macs 429, macs 430, macs agency add, macs agency drop, macs allocate,
            macs brief, macs brief ask, macs brief assign, macs incident add, macs move
        """,
        buttons="""
            allocation.propose, import.answer, import.close, import.emerging, incident.close, incident.confirm,
            incident.reopen, mobilization.close, sitting.propose
        """,
        forms="""
            allocation.change, briefing.assign, incident.edit, incident.move, mobilization.propose, position.fill
        """,
    ),
    # MAC groups: any seat, or whoever is named for the briefing.
    Row(
        in_mac_groups(SEATS, "writer"),
        forms="briefing.write",
        threads="briefing, intake",
    ),
    # MAC groups: any seat, or an incident's own people.
    Row(
        in_mac_groups(SEATS, "commander", "administrator"),
        commands="macs command, macs transfer",
        buttons="""
            command.filed, release.approve, release.withdraw, sheet.files, transfer.accept, transfer.agree,
            transfer.at, transfer.show, transfer.withdraw
        """,
        forms="""
            command.organize, command.people, command.show, release.evaluate, release.start, sheet.tick, sheet.time,
            transfer.brief, transfer.delegate, transfer.start
        """,
        threads="command, release, transfer",
    ),
    # MICA: any seat, or an area's supervisor.
    Row(
        {"el-dorado": SEATS["el-dorado"] | {"supervisor"}},
        commands="""
            mica, mica add, mica area, mica arrived, mica assign, mica branches, mica close, mica command,
            mica conditions, mica correct, mica decline, mica end, mica extract, mica fill, mica ic, mica lend,
            mica level, mica move, mica ops, mica propose, mica record, mica release, mica reopen, mica report,
            mica request, mica return, mica show, mica stage
        """,
        buttons="""
            mica.ask, mica.ask.agree, mica.ask.decline, mica.do, mica.noted, mica.offer, mica.put, mica.read,
            mica.retry
        """,
        forms="""
            mica.area, mica.assign, mica.close, mica.command, mica.conditions, mica.decline, mica.extract, mica.fill,
            mica.lend, mica.move, mica.propose, mica.release, mica.report, mica.request, mica.return, mica.stage
        """,
        threads="mica, mica_request",
    ),
    # MICA: any seat.
    Row(
        {"el-dorado": SEATS["el-dorado"]},
        buttons="mica.drop",
    ),
    # Prepositioning: any seat.
    Row(
        {"cal-oes": SEATS["cal-oes"]},
        commands="prepo, prepo mud",
        buttons="prepo.discard, prepo.hours, prepo.ignore",
        forms="prepo.again, prepo.delay, prepo.order, prepo.rain, prepo.sheet",
        threads="preposition",
    ),
    # Prepositioning: the OA Coordinator alone.
    Row(
        {"cal-oes": {"OA Coordinator"}},
        buttons="prepo.backfill, prepo.send",
        forms="prepo.extend, prepo.reassign",
    ),
    # Prepositioning: the operational area.
    Row(
        {"cal-oes": {"OA Coordinator", "OA Dispatch"}},
        forms="prepo.back, prepo.region, prepo.release",
    ),
    # Prepositioning: those who approve.
    Row(
        {"cal-oes": _APPROVERS},
        forms="prepo.terms",
    ),
]

# What a stranger in the workspace may do, by name alone.
OPEN_TO_ANYONE = {"macs help", "macs roster", "macs request", "macs setup", "seat.request", "home.refresh"}
OPEN_TO_ANYONE |= {"question.choose"}
