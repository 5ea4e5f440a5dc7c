"""Incident management (Chapter 10): the duties of each complexity type, the checklists, and operational periods."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from typing import Any, Literal

from dateutil.relativedelta import relativedelta

from core.incidents import Evacuation, Report

TYPES = (5, 4, 3, 2, 1)
# The source gives no hours for an operational period.
USUAL_PERIODS = (time(6), time(18))
TIMBER_ACRES, GRASS_ACRES = 100, 300
EVALUATION_MONTHS = 6
_WORST_FIRST: tuple[Evacuation, ...] = ("in progress", "precautionary", "potential", "completed")


@dataclass(frozen=True)
class ChecklistItem:
    """One line of a checklist. One that `recurs` is owed again each day or period. `after` names a prerequisite."""

    key: str
    label: str
    optional: bool = False
    recurs: Literal["", "day", "period"] = ""
    after: str = ""


_STAGES = (
    ChecklistItem("fmp", "Approved Fire Management Plan"),
    ChecklistItem("stage1", "WFIP Stage I: initial fire assessment", after="fmp"),
    ChecklistItem("stage2", "WFIP Stage II: short-term implementation actions", after="stage1"),
    ChecklistItem("stage3", "WFIP Stage III: long-term assessment and actions", after="stage2"),
)


def duties(
    complexity: int | None, analysis: str, *, escaped: bool = False, benefit: bool = False
) -> list[ChecklistItem]:
    """The checklist for that complexity type. `analysis` is the plan's name for the situation analysis."""
    situation = ChecklistItem("analysis", f"{analysis} (situation analysis)")
    complex_ = ChecklistItem("complexity", "Incident complexity analysis")
    briefing = ChecklistItem("briefing", "Documented operational briefing")
    plan = ChecklistItem("plan", "Written incident action plan", recurs="period")
    found = [ChecklistItem("objectives", "Objectives and priorities from the operational plan")] if complexity else []
    if complexity == 5:
        found += [replace(briefing, label="Operational briefing")]
    elif complexity == 4:
        found += [briefing]
    elif complexity == 3:
        found += [replace(briefing, recurs="period"), complex_, replace(plan, optional=True)]
        found += [ChecklistItem("delegation", "Delegation of authority", optional=True)]
        found += [] if escaped else [replace(situation, optional=True)]
    elif complexity:
        found += [replace(briefing, recurs="period"), complex_, plan, replace(situation, recurs="day")]
        found += [
            ChecklistItem("delegation", "Written delegation of authority"),
            ChecklistItem("inbriefing", "Agency administrator's briefing to the team"),
            ChecklistItem("advisor", "Resource advisor made available"),
        ]
        found += (
            [ChecklistItem("staff", "All command and general staff positions activated")] if complexity == 1 else []
        )
    if escaped and complexity not in (1, 2):
        found.append(situation)
    return [*found, *(_STAGES if benefit else ())]


def preparations(analysis: str) -> list[ChecklistItem]:
    """The checklist for a transfer of command: the ordering unit's tasks, and then the outgoing team's."""
    return [
        ChecklistItem("icp", "ICP and base location set"),
        ChecklistItem("supplies", "Support equipment and supplies ordered"),
        ChecklistItem("preorders", "Pre-orders placed with the incoming team"),
        ChecklistItem("maps", "Maps secured"),
        ChecklistItem("vehicles", "Transportation and vehicles obtained"),
        ChecklistItem("schedule", "Administrator's briefing scheduled"),
        ChecklistItem("radios", "Communications equipment obtained"),
        ChecklistItem("package", "Briefing package gathered"),
        ChecklistItem("analysis", f"{analysis} completed or updated"),
        ChecklistItem("counterparts", "Incoming team briefed by its counterparts"),
    ]


RELEASE = [
    ChecklistItem("objectives", "Administrator's objectives met"),
    ChecklistItem("resources", "Resources not needed for patrol and mop-up mostly released"),
    ChecklistItem("base", "Incident base shut down, reduced or closing"),
    ChecklistItem("narrative", "Fire narrative drafted"),
    ChecklistItem("finance", "Finance problems mostly resolved, and the package's handover arranged"),
    ChecklistItem("rehabilitation", "Rehabilitation done to the local unit's satisfaction"),
    ChecklistItem("ratings", "Overhead performance ratings completed"),
    ChecklistItem("debriefing", "Close-out debriefing held with the administrator"),
]

# Each part of the administrator's written overview: its title, and what it covers.
BRIEFING = {
    "status": (
        "Fire status",
        "Names and numbers, size, location, jurisdictions, land status, current IC, weather, fire behavior, fuels, "
        "objectives, strategies and tactics, ICP and base, other calls on resources",
    ),
    "priorities": ("Priorities for control", "With the unit's fire policy"),
    "safety": (
        "Safety",
        "Accidents and their reports, hazardous materials, cause investigation, hazards, safety managers",
    ),
    "people": (
        "Local participation",
        "Resource advisors, agency representatives, unified command, technical specialists, other agencies on scene",
    ),
    "values": (
        "Resource concerns",
        "Values, improvements, wilderness, cultural resources, listed species, rehabilitation",
    ),
    "public": (
        "Media, politics and agreements",
        "News media procedures, political considerations, agreements and MOUs",
    ),
    "operations": (
        "Operations and planning",
        "Strategies, tactics, local fire behavior and history, pre-attack plans, the ICS-209 and its requirements, "
        "present team and local staff, support, rest, rehabilitation and demobilization policy, other large incidents",
    ),
    "logistics": (
        "Logistics",
        "Routes, ordering system, buying team, feeding, sleeping, medical care, burn center, medivac, law enforcement",
    ),
    "finance": (
        "Finance and administration",
        "Fiscal limits, cost sharing, contracting officer, claims, business advisor, service and supply plan, "
        "buying and payment teams, business contacts, finance package, local contractors",
    ),
}
BRIEFING_NEEDS = ("status", "priorities", "safety")


def evaluation_standards(analysis: str) -> dict[str, str]:
    return {
        "delegation": "Against the delegation of authority",
        "analysis": f"Against the {analysis}",
        "direction": "Against the administrator's direction",
    }


def evaluation_factors(analysis: str) -> dict[str, str]:
    return {
        "transition": "Orderly transition, to the team and back",
        "people": "Human resource management",
        "safety": "Personnel safety records",
        "fiscal": f"Fiscal performance against {analysis} predictions",
        "property": "Accountability and control of property",
        "costs": "Documentation of fire costs",
        "claims": "Claims investigation and documentation",
        "media": "Media relations",
        "cooperators": "Interaction with cooperators, local staff, neighbors and support units",
        "payments": "Financial and payment documentation",
        "rehabilitation": "Suppression damage rehabilitation",
        "demobilization": "Orderly demobilization",
        "package": "Final fire package",
    }


def period_around(moment: datetime, starts: Iterable[time]) -> tuple[datetime, datetime]:
    """The start and end of the operational period that holds a local moment."""
    days = (moment.date() + timedelta(step) for step in (-1, 0, 1))
    edges = sorted(datetime.combine(day, start, moment.tzinfo) for day in days for start in starts)
    return max(edge for edge in edges if edge <= moment), min(edge for edge in edges if edge > moment)


def still_counts(item: ChecklistItem, done: datetime, now: datetime, starts: Sequence[time]) -> bool:
    """True if an item that was checked off at `done` is not yet owed again. Both times are local."""
    if item.recurs == "period":
        return done >= period_around(now, starts)[0]
    return not item.recurs or done.date() == now.date()


def is_contained(report: Report) -> bool:
    return (report.contained or 0) >= 100


def needs_209(report: Report, complexity: int | None, fuel: str = "", *, benefit: bool = False) -> bool:
    """A large fire reports daily until it is contained. Any fuel but plain grass has timber's threshold."""
    if is_contained(report):
        return False
    fuel = fuel or report.fuel or ""
    is_grass = re.search("grass", fuel, re.I) and not re.search("timber|brush|chaparral|slash|litter", fuel, re.I)
    return benefit or complexity in (1, 2) or (report.acres or 0) >= (GRASS_ACRES if is_grass else TIMBER_ACRES)


def with_member_totals(whole: Report, members: Sequence[Report]) -> Report:
    """A complex has the sum of its members' acres and threatened structures, and the most serious evacuation."""

    def total(fact: str) -> Any:
        known = [value for report in members if (value := getattr(report, fact)) is not None]
        return sum(known) if known else None

    worst = next((each for each in _WORST_FIRST if any(report.evacuation == each for report in members)), None)
    return replace(whole, acres=total("acres"), structures_threatened=total("structures_threatened"), evacuation=worst)


def evaluation_due(released: datetime) -> datetime:
    return released + relativedelta(months=EVALUATION_MONTHS)


def next_reminder(released: datetime, now: datetime) -> datetime | None:
    """Monthly, then a week before the evaluation is due, and last on the day."""
    due = evaluation_due(released)
    monthly = (released + relativedelta(months=n) for n in range(1, EVALUATION_MONTHS))
    return next((moment for moment in (*monthly, due - timedelta(days=7), due) if moment > now), None)
