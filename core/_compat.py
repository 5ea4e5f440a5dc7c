"""Keeps every name that a release offered working after it has moved or been renamed.

No code of ours uses an old name: they exist only at run time, so mypy rejects them. An import hook adds them to each
module as it loads. It lives in `core` because `core` can be imported without `bot`, which it names only in strings.
"""

import dataclasses
import functools
import inspect
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import attrgetter
from pkgutil import resolve_name
from types import CodeType, FunctionType, ModuleType
from typing import Any

# Adapters, for functions whose arguments or result changed along with their name.


def _untyped(name: str, details: dict[str, Any]) -> Any:
    return resolve_name("bot.events:UnknownEvent")(name, details)


def _announce(self: Any, name: str, /, **details: Any) -> None:
    self.publish(self.services.routes.decode(name, details))


def _due(self: Any, name: str, subject: object, at: Any, /, **details: Any) -> None:
    self.timers.set(_untyped(name, details), at, subject)


def _cancel(self: Any, name: str, subject: object) -> None:
    self.timers.cancel(_untyped(name, {}), subject)


def _later(self: Any, errand: str, /, **details: Any) -> None:
    self.start_job(_untyped(errand, details))


def _enqueue(self: Any, kind: str, lane: str, body: Any, *, channel: str | None = None, **kept: str) -> None:
    self.outbox.enqueue(kind, lane, body, channel=channel, **kept)


def _on(self: Any, name: str) -> Callable[[Any], Any]:
    def register(run: Any) -> Any:
        self.listeners.append((name, lambda turn, event: run(turn, event.to_details())))
        return run

    return register


def _errand(self: Any, name: str) -> Callable[[Any], Any]:
    def register(run: Any) -> Any:
        self.jobs[name] = run
        return run

    return register


def _listener(function: str, name: str) -> Callable[..., None]:
    def listen(turn: Any, details: dict[str, Any]) -> None:
        resolve_name(function)(turn, turn.services.routes.decode(name, details))

    return listen


def _job(name: str) -> Callable[..., Any]:
    return lambda errand: errand.services.routes.jobs[name](errand)


def _take_text(turn: Any, text: str, source: str = "") -> Any:
    bulletins = resolve_name("core.reading.red_flags:read_red_flags")(text, turn.time.local())
    if not bulletins.unclear:
        resolve_name("bot.workflows.red_flags:record_typed")(turn, bulletins, text, source)
    return bulletins.unclear


@dataclasses.dataclass(frozen=True)
class _Lazy:
    """An adapter that is built from its module on first use, since this table loads before any of them."""

    build: Callable[[ModuleType, str], Any]


def _returning_read_back(new: str) -> _Lazy:
    """For a function that returned its read-back unsent. `new`, in the same module, tells it."""

    @functools.cache
    def build(module: ModuleType, old: str) -> Any:
        @functools.wraps(getattr(module, new))
        def adapter(turn: Any, *args: Any, **kwargs: Any) -> Any:
            with turn.messages.gather() as told:
                getattr(module, new)(turn, *args, **kwargs)
                return told.pop()

        adapter.__name__ = adapter.__qualname__ = old
        vars(adapter)["__signature__"] = inspect.signature(adapter).replace(return_annotation=inspect.Signature.empty)
        return adapter

    return _Lazy(build)


# Each key is an old name, in one of four forms. But for the first, `module` is the module's path today.
#
#   "old.module"                    its new path; a package's modules move with it
#   "module:name"                   a new name in that module, "other.module:name", or an adapter
#   "module:Class.member"           the new attribute, which may be dotted, or an adapter
#   "module:function(parameter)"    the new parameter; `*` is every public function and method in a package
RENAMED: dict[str, str | Callable[..., Any] | _Lazy] = {
    # Modules
    "bot.access": "bot.runtime.access",
    "bot.clock": "bot.runtime.clock",
    "bot.commands.preposition.while_out": "bot.commands.preposition.deployed",
    "bot.desk": "bot.runtime.context",
    "bot.dispatch": "bot.runtime.dispatch",
    "bot.doctor": "bot.ops.doctor",
    "bot.errands": "bot.runtime.jobs",
    "bot.files.apart": "bot.files.typesetter",
    "bot.health": "bot.ops.health",
    "bot.logs": "bot.ops.logs",
    "bot.meters": "bot.runtime.metrics",
    "bot.offline": "bot.ops.offline",
    "bot.roster": "bot.runtime.roster",
    "bot.routes": "bot.runtime.routes",
    "bot.server": "bot.ops.server",
    "bot.slack.blocks": "bot.ui.blocks",
    "bot.slack.carriers": "bot.runtime.senders",
    "bot.slack.carriers.courier": "bot.runtime.senders.transport",
    "bot.slack.events": "bot.runtime.incoming",
    "bot.slack.forms": "bot.ui.forms",
    "bot.slack.inbox": "bot.runtime.inbox",
    "bot.slack.lanes": "bot.runtime.send_queue",
    "bot.slack.layout": "bot.ui.layout",
    "bot.slack.outbox": "bot.runtime.outbox",
    "bot.slack.pacing": "bot.runtime.pacing",
    "bot.slack.text": "bot.ui.text",
    "bot.store.bell": "bot.store.notifier",
    "bot.timekeeper": "bot.runtime.scheduler",
    "bot.turn": "bot.runtime.turn",
    "bot.wording": "bot.ui.wording",
    "bot.workflows.paperwork.filing": "bot.workflows.filing",
    "bot.workflows.questions": "bot.runtime.questions",
    "bot.workflows.filings": "bot.workflows.feed_reports",
    "core.evacuations": "core.reading.evacuations",
    # Parameters everywhere
    "bot:*(desk)": "ctx",
    "bot:*(site)": "services",
    "bot.runtime:*(courier)": "transport",
    "bot.runtime:*(heard)": "stored",
    "bot.slack:*(intake)": "inbox",
    # Desk and Turn
    "bot.runtime.context:Desk": "Context",
    "bot.runtime.context:Site": "Services",
    "bot.runtime.context:Context.site": "services",
    "bot.runtime.context:Context.agency": "access.agency",
    "bot.runtime.context:Context.coordinates": "access.coordinates",
    "bot.runtime.context:Context.may": "access.may",
    "bot.runtime.context:Context.require": "access.require",
    "bot.runtime.context:Context.seats": "access.seats",
    "bot.runtime.context:Context.all": "store.all",
    "bot.runtime.context:Context.card": "store.card",
    "bot.runtime.context:Context.deliveries": "store.deliveries",
    "bot.runtime.context:Context.get": "store.get",
    "bot.runtime.context:Context.latest": "store.latest",
    "bot.runtime.context:Context.number_of": "store.number_of",
    "bot.runtime.context:Context.local": "time.local",
    "bot.runtime.context:Context.when": "time.format",
    "bot.runtime.context:Context.zone": "time.zone",
    "bot.runtime.context:Context.name_of": "people.name_of",
    "bot.runtime.context:Context.with_names": "people.with_names",
    "bot.runtime.turn:Turn.speaking_for": "access.speaking_for",
    "bot.runtime.turn:Turn.add": "store.add",
    "bot.runtime.turn:Turn.remove": "store.remove",
    "bot.runtime.turn:Turn.issue": "journal.issue",
    "bot.runtime.turn:Turn.note": "journal.note",
    "bot.runtime.turn:Turn.record": "journal.record",
    "bot.runtime.turn:Turn.recorded": "journal.recorded",
    "bot.runtime.turn:Turn.post": "cards.post",
    "bot.runtime.turn:Turn.redraw": "cards.redraw",
    "bot.runtime.turn:Turn.retire": "cards.retire",
    "bot.runtime.turn:Turn.answered": "messages.answered",
    "bot.runtime.turn:Turn.attach": "messages.attach",
    "bot.runtime.turn:Turn.dm": "messages.dm",
    "bot.runtime.turn:Turn.email": "messages.email",
    "bot.runtime.turn:Turn.notify": "messages.notify",
    "bot.runtime.turn:Turn.say": "messages.say",
    "bot.runtime.turn:Turn.tell": "messages.tell",
    "bot.runtime.turn:Turn.ask": "questions.ask",
    "bot.runtime.turn:Turn.asked": "questions.asked",
    "bot.runtime.turn:Turn.settle": "questions.settle",
    "bot.runtime.turn:Turn.topics": "questions.topics",
    "bot.runtime.turn:Turn.announce": _announce,
    "bot.runtime.turn:Turn.cancel": _cancel,
    "bot.runtime.turn:Turn.due": _due,
    "bot.runtime.turn:Turn.enqueue": _enqueue,
    "bot.runtime.turn:Turn.later": _later,
    # The rest of the runtime
    "bot.app:open_site": "open_services",
    "bot.app:Bot.courier": "transport",
    "bot.app:Bot.intake": "inbox",
    "bot.app:Bot.site": "services",
    "bot.app:Bot.timekeeper": "scheduler",
    "bot.app:Bot.__init__(typeset_apart)": "typeset_in_subprocess",
    "bot.drill.scenario:all_scenarios": "bot.drill.scenarios:all_scenarios",
    "bot.files.typesetter:render_apart": "render_in_subprocess",
    "bot.ops.doctor:Finding.mend": "fix",
    "bot.ops.offline:desk_at": "context_at",
    "bot.ops.offline:existing_site": "existing_services",
    "bot.ops.server:run(typeset_apart)": "typeset_in_subprocess",
    "bot.runtime.dispatch.replies:hear": "handle",
    "bot.runtime.inbox:Intake": "Inbox",
    "bot.runtime.incoming:EVENT": "INBOX_EVENT",
    "bot.runtime.incoming:Event": "InboxEvent",
    "bot.runtime.incoming:Happened": "SystemEvent",
    "bot.runtime.incoming:Said": "ChatMessage",
    "bot.runtime.incoming:Submitted": "FormSubmission",
    "bot.runtime.incoming:Tapped": "ButtonTap",
    "bot.runtime.incoming:Typed": "SlashCommand",
    "bot.runtime.jobs:Errand": "Job",
    "bot.runtime.jobs:Job.desk": "context",
    "bot.runtime.jobs:Job.site": "services",
    "bot.runtime.metrics:Meters": "Metrics",
    "bot.runtime.questions:choose(query)": "question",
    "bot.runtime.routes:gather": "bot.wiring:build_routes",
    "bot.runtime.routes:Routes.debts": "owed_items",
    "bot.runtime.routes:Routes.errand": _errand,
    "bot.runtime.routes:Routes.errands": "jobs",
    "bot.runtime.routes:Routes.on": _on,
    "bot.runtime.routes:Routes.thread(speaks)": "is_answer",
    "bot.runtime.routes:Thread.speaks": "is_answer",
    "bot.runtime.scheduler:Timekeeper": "Scheduler",
    "bot.runtime.scheduler:Scheduler.tick": "poll",
    "bot.runtime.send_queue:Fate": "SendResult",
    "bot.runtime.send_queue:Lanes": "SendQueue",
    "bot.runtime.send_queue:SendQueue.landed": "finished",
    "bot.runtime.send_queue:SendQueue.finished(fate)": "result",
    "bot.runtime.senders:CARRIERS": "SENDERS",
    "bot.runtime.senders:Carrier": "Sender",
    "bot.runtime.senders:Courier": "Transport",
    "bot.runtime.senders.files:run_errand": "bot.runtime.senders.jobs:run_job",
    "bot.runtime.senders.messages:whisper": "send_private",
    "bot.runtime.senders.transport:Courier": "Transport",
    "bot.runtime.senders.transport:Transport.site": "services",
    "bot.runtime.services:Services.meters": "metrics",
    "bot.slack.gateway:Gateway.__init__(meters)": "metrics",
    "bot.slack.serving:Socket.mend": "drop_if_dead",
    "bot.slack.serving:WebServer.take_for": "serve_slack",
    "bot.store.notifier:Bell": "Notifier",
    "bot.store.notifier:Notifier.ring": "notify",
    "bot.store.notifier:Notifier.__init__(heard)": "on_notify",
    "bot.store.tables.foundation:Due": "Timer",
    "bot.store.tables.foundation:Heard": "StoredReply",
    "bot.store.tables.foundation:Query": "OpenQuestion",
    "bot.ui.text:labelled": "labeled",
    "core.chain:Line": "JournalLine",
    # The call, votes, allocation and links
    "bot.commands.incidents:KEEPER": "EDITOR",
    "bot.commands.moves:KEEPER": "EDITOR",
    "bot.commands.record:build": _job("record.export"),
    "bot.commands.record:post": _listener("bot.commands.record:post_archive", "record.export"),
    "bot.store.tables.call:Count": "ResourceCount",
    "bot.store.tables.call:Lull": "QuietCollection",
    "bot.store.tables.call:Move": "RankMove",
    "bot.store.tables.call:Score": "IncidentRating",
    "bot.store.tables.call:Statement": "SeatStatement",
    "bot.views.questions:question(query_id)": "question_id",
    "bot.workflows.advice:QUIET_COLLECTIONS": "core.levels:QUIET_COLLECTIONS",
    "bot.workflows.advice:review(details)": "event",
    "bot.workflows.collections:taken_by_others": "bot.workflows.uploads:take_files_and_warnings",
    "bot.workflows.delivery:request_redraw": "bot.runtime.outgoing:request_redraw",
    "bot.workflows.levels:ACTIVATED": "core.levels:GroupSetting.ACTIVATED",
    "bot.workflows.levels:IN_PERSON": "core.levels:GroupSetting.IN_PERSON",
    "bot.workflows.levels:adopt_standing": "adopt_setting",
    "bot.workflows.levels:apply_setting(standing)": "setting",
    "bot.workflows.levels:is_on(standing)": "setting",
    "bot.workflows.levels:propose_setting(standing)": "setting",
    "bot.workflows.levels:propose_standing": "propose_setting",
    "bot.workflows.levels:recommend": "bot.workflows.links.decisions:recommend",
    "bot.workflows.levels:set_standing": "apply_setting",
    "bot.workflows.levels:setting": "latest",
    "bot.workflows.levels:stands": "is_on",
    "bot.workflows.links:ASKED": "bot.store.tables.links:LinkState.ASKED",
    "bot.workflows.links:LINKED": "bot.store.tables.links:LinkState.LINKED",
    "bot.workflows.links:desk_of": "context_of",
    "bot.workflows.minutes:said": "remark_in_words",
    "bot.workflows.ratings:SAME_ROUND": "core.matrix:SAME_ROUND",
    "bot.workflows.resource_status:ALONGSIDE": "core.reading.overlap:Overlap.ALONGSIDE",
    "bot.workflows.resource_status:INSTEAD": "core.reading.overlap:Overlap.INSTEAD",
    "bot.workflows.resource_status:Standing": "AgencyStanding",
    "core.consensus:standing": "effective_answers",
    "core.levels:Case": "SupportedLevel",
    "core.levels:case_for": "supported_level",
    "core.levels:is_lull": "is_quiet",
    "core.levels:is_quiet(case)": "supported",
    "core.matrix:Given": "SeatRatings",
    "core.matrix:Stated": "RatingStatement",
    "core.matrix:figure": "format_rating",
    "core.reading.answers:Stated": "StatedAnswer",
    "core.reading.incident_details:runs_on": "lacks_commas",
    "core.resources:Kind": "ResourceKind",
    # The daily cycle, forms and imports
    "bot.workflows.schedule.cycle:review(details)": "event",
    "bot.workflows.red_flags:take_text": _take_text,
    "core.positions:split_position": "core.reading.paperwork:split_position",
    "bot.files.incidents.rows:Table.habit": "infer",
    "bot.store.tables.daily:Intake": "NarrativeRequest",
    "bot.store.tables.daily:Sitting": "ScheduledCall",
    "bot.store.tables.imports:Doubt": "ImportDoubt",
    "bot.store.tables.imports:Filing": "FeedReport",
    "bot.views.briefing:intake_card": "request_card",
    "bot.views.briefing:request_card(intake_id)": "request_id",
    "bot.views.schedule:sitting_card": "scheduled_call_card",
    "bot.views.schedule:scheduled_call_card(sitting_id)": "scheduled_call_id",
    "bot.workflows.briefing.narratives:close_intake": "close_request",
    "bot.workflows.briefing.narratives:open_intake": "open_request",
    "bot.workflows.distribution:fates": "deliveries_by_address",
    "bot.workflows.feed_reports:Clerk": "Importer",
    "bot.workflows.feed_reports:Importer.file(filings)": "stored",
    "bot.workflows.feed_reports:Importer.unfile(filing)": "row",
    "bot.workflows.feed_reports:Importer.unfile(filings)": "stored",
    "bot.workflows.feed_reports:of_source(filings)": "stored",
    "bot.workflows.schedule.calls:Planned": "UpcomingCall",
    "bot.workflows.schedule.calls:UpcomingCall.sitting": "scheduled",
    "bot.workflows.schedule.cycle:start(sitting)": "scheduled",
    "bot.workflows.schedule.nudges:Debts": "OwedByPerson",
    "bot.workflows.schedule.nudges:send(debts)": "owed_items",
    "bot.workflows.uploads:Reading": "UploadReading",
    "core.briefing:Part": "BriefingSection",
    "core.matching:Known": "KnownIncident",
    "core.merging:Outcome": "ImportSummary",
    "core.merging:combined(filings)": "reports",
    "core.merging:entered_by_hand(filings)": "reports",
    # Orders, incident command and preposition
    "bot.workflows.orders.form:slug": "core.reading.file_names:slug",
    "bot.commands.command.checklists:moment_in": "bot.workflows.command.replies:moment_in",
    "core.orders:NUMBER": "core.reading.orders:NUMBER",
    "core.orders:read_number": "core.reading.orders:read_number",
    "core.orders:states_its_miles": "core.reading.orders:states_its_miles",
    "bot.commands.command.checklists:tick_form": "check_off_form",
    "bot.commands.command.checklists:ticked": "check_off_submitted",
    "bot.store.tables.command:Tick": "ChecklistEntry",
    "bot.workflows.command.attachments:attach(ticks)": "entries",
    "bot.workflows.command.roles:enrol": "enroll",
    "bot.workflows.command.sheets:ticks": "entries",
    "bot.workflows.command.transfers:Standing": "TransferProgress",
    "bot.workflows.command.transfers:TransferProgress.ticks": "entries",
    "bot.workflows.command.transfers:keep_time": "sync_timer",
    "bot.workflows.command.transfers:standing": "progress_of",
    "core.command:Item": "ChecklistItem",
    "core.orders:Line": "OrderLine",
    "core.orders:State.CANCELLED": "CANCELED",
    "core.reading.command:Statement": "ChecklistStatement",
    "core.reading.orders:Entry": "StepReading",
    "core.reading.red_flags:VtecCode.cancelled": "canceled",
    # MICA
    "bot.commands.mica.orders:perform": _returning_read_back("carry_out"),
    "bot.store.tables.mica:Activated": "ActivationRecord",
    "bot.store.tables.mica:Ask": "ProposalRequest",
    "bot.store.tables.mica:CarriedOut": "ExecutedOrder",
    "bot.store.tables.mica:LogLine": "LogEntry",
    "bot.store.tables.mica:Stint": "UnitAssignment",
    "bot.views.mica.areas:some": "listed_up_to",
    "bot.workflows.mica:*(stint)": "assignment",
    "bot.workflows.mica:*(stints)": "assignments",
    "bot.workflows.mica.activation:notice_read": _returning_read_back("check_off_notice"),
    "bot.workflows.mica.advice:Advice": "StandingAdvice",
    "bot.workflows.mica.advice:note": _returning_read_back("mark_noted"),
    "bot.workflows.mica.board:Board.desk": "ctx",
    "bot.workflows.mica.board:Doubt": "UnclearOrder",
    "bot.workflows.mica.emergencies:close": _returning_read_back("close_emergency"),
    "bot.workflows.mica.emergencies:conditions": _returning_read_back("record_conditions"),
    "bot.workflows.mica.emergencies:correct": _returning_read_back("correct_wording"),
    "bot.workflows.mica.emergencies:propose_extraction": _returning_read_back("open_extraction_vote"),
    "bot.workflows.mica.emergencies:reopen": _returning_read_back("reopen_emergency"),
    "bot.workflows.mica.emergencies:report": _returning_read_back("report_emergency"),
    "bot.workflows.mica.offers:accept": _returning_read_back("accept_offer"),
    "bot.workflows.mica.offers:offer": _listener("bot.workflows.mica.offers:offer_activation", "preposition.approved"),
    "bot.workflows.mica.organization:appoint": _returning_read_back("fill_position"),
    "bot.workflows.mica.organization:describe": _returning_read_back("set_area_details"),
    "bot.workflows.mica.proposals:answer_ask": _returning_read_back("answer_proposal_request"),
    "bot.workflows.mica.proposals:drop": _returning_read_back("drop_areas"),
    "bot.workflows.mica.proposals:propose": _returning_read_back("submit_proposal"),
    "bot.workflows.mica.requests:ask": _returning_read_back("request_resources"),
    "bot.workflows.mica.requests:decline": _returning_read_back("decline_request"),
    "bot.workflows.mica.requests:fill": _returning_read_back("fill_request"),
    "bot.workflows.mica.requests:move": _returning_read_back("move_units"),
    "bot.workflows.mica.units:arrive": _returning_read_back("record_arrival"),
    "bot.workflows.mica.units:bring_back": _returning_read_back("return_units"),
    "bot.workflows.mica.units:lend": _returning_read_back("lend_units"),
    "bot.workflows.mica.units:release": _returning_read_back("release_units"),
    "bot.workflows.mica.units:send": _returning_read_back("send_units"),
    "bot.workflows.mica.units:take_command": _returning_read_back("name_ic"),
    "core.mica.advice:Step": "AdviceStep",
    "core.mica.names": "core.reading.mica.names",
    "core.mica.orders": "core.reading.mica.orders",
    "core.mica.replies": "core.reading.mica.replies",
    "core.reading.mica.orders:Order": "MicaOrder",
    # Preposition
    "bot.workflows.preposition.approval:DENIAL_STANDS": "core.preposition.approval:DENIAL_STANDS",
    "bot.workflows.preposition.following": "bot.workflows.preposition.order_sync",
    "bot.workflows.preposition.people:rules": "plan_of",
    "bot.workflows.preposition.release:Release": "ReleasePlan",
    "bot.workflows.preposition.resources:Move": "Reassignment",
    "bot.workflows.preposition.sheet:Sheet": "ScoreSheet",
    "core.preposition.numbers:control_number": "core.reading.order_sheet:read_control_number",
    "core.preposition.order_sheet:Kind": "OrderableKind",
    "core.preposition.score:Event": "EventLevel",
    "core.reading.preposition:Reading": "SheetReading",
    "core.reading.prepositioned:ForTheOrder": "OrderStep",
    "core.reading.prepositioned:News": "Update",
    "core.reading.prepositioned:Wants": "NeedsForm",
    "core.reading.prepositioned:read_news": "read_updates",
}


def install() -> None:
    sys.meta_path.insert(0, _Finder())


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name.partition(".")[0] not in ("bot", "core"):
            return None
        if moved := _new_path(name):
            return ModuleSpec(name, _AliasLoader(name, moved))
        spec = PathFinder.find_spec(name, path, target)
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _PatchingLoader(name, spec.origin)
        return spec


def _new_path(name: str) -> str:
    if isinstance(moved := RENAMED.get(name), str):
        return moved
    package, _, module = name.rpartition(".")
    return f"{moved}.{module}" if package and (moved := _new_path(package)) else ""


class _AliasLoader(SourceFileLoader):
    """Makes the old path the very same module as the new `path`, so that patching one patches both."""

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[self.name] = import_module(self.path)

    def get_code(self, fullname: str) -> CodeType:
        """For `python -m old.path`, which a server that was started before an upgrade still runs to typeset."""
        return compile(f"import runpy; runpy.run_module({self.path!r}, run_name='__main__')", fullname, "exec")


class _PatchingLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _patch(module)


@functools.cache
def _rows_by_module() -> dict[str, dict[str, Any]]:
    rows: dict[str, dict[str, Any]] = {}
    for key, new in RENAMED.items():
        if ":" in key:
            module, _, old = key.partition(":")
        else:
            module, _, old = key.rpartition(".")  # a moved module was also an attribute of its package
            new = f"{new}:"
        rows.setdefault(module, {})[old] = new
    return rows


def _patch(module: ModuleType) -> None:
    rows = _rows_by_module().get(module.__name__, {})
    names: dict[str, Any] = {}
    members: list[tuple[Any, str, Any]] = []
    everywhere = _renamed_everywhere(module.__name__)
    parameters = {target: dict(everywhere) for target in _public_functions(module)} if everywhere else {}
    for old, new in rows.items():
        path, _, parameter = old.rstrip(")").partition("(")
        class_name, _, member = path.rpartition(".")
        owner = getattr(module, class_name) if class_name else module
        if path == "*":
            continue
        if parameter:
            parameters.setdefault((owner, member), {})[parameter] = new
        elif class_name:
            members.append((owner, member, new))
            if dataclasses.is_dataclass(owner) and isinstance(new, str):
                parameters.setdefault((owner, "__init__"), {})[member] = new
        else:
            names[old] = new
    for (owner, name), renamed in parameters.items():
        _accept_old_parameters(owner, name, renamed)
    for owner, member, new in members:
        setattr(owner, member, _Forward(owner, new) if isinstance(new, str) else new)
    if names:
        vars(module)["__getattr__"] = functools.partial(_old_name, module, names)


def _renamed_everywhere(module: str) -> dict[str, str]:
    packages = (module.rsplit(".", depth)[0] for depth in range(module.count(".") + 1))
    rows = (row for package in packages for row in _rows_by_module().get(package, {}).items())
    return {old[2:-1]: new for old, new in rows if old.startswith("*(")}


def _public_functions(module: ModuleType) -> list[tuple[Any, str]]:
    ours = [thing for thing in vars(module).values() if isinstance(thing, type) and thing.__module__ == module.__name__]
    return [
        (owner, name)
        for owner in (module, *ours)
        for name, thing in vars(owner).items()
        if isinstance(thing, FunctionType | classmethod | staticmethod)
        and getattr(thing, "__module__", "") == module.__name__
        and (name == "__init__" or not name.startswith("_"))
    ]


def _old_name(module: ModuleType, names: dict[str, Any], name: str) -> Any:
    if name not in names:
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
    if isinstance(new := names[name], _Lazy):
        return new.build(module, name)
    if not isinstance(new, str):
        return new
    return resolve_name(new) if ":" in new else getattr(module, new)


def _accept_old_parameters(owner: Any, name: str, renamed: dict[str, str]) -> None:
    member = vars(owner)[name]
    function = getattr(member, "__func__", member)
    code = inspect.unwrap(function).__code__
    taken = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount + bool(code.co_flags & inspect.CO_VARARGS)]
    if not (renamed := {old: new for old, new in renamed.items() if new in taken and old not in taken}):
        return

    @functools.wraps(function)
    def accept(*args: Any, **kwargs: Any) -> Any:
        if kwargs:
            kwargs = {renamed.get(key, key): value for key, value in kwargs.items()}
        return function(*args, **kwargs)

    signature = inspect.signature(function)
    old = [inspect.Parameter(each, inspect.Parameter.KEYWORD_ONLY, default=None) for each in renamed]
    both = sorted([*signature.parameters.values(), *old], key=lambda each: each.kind)
    vars(accept)["__signature__"] = signature.replace(parameters=both)
    setattr(owner, name, accept if member is function else type(member)(accept))


class _Forward:
    """An old attribute of a class, which reads and writes the new one."""

    def __init__(self, owner: type, path: str) -> None:
        self._owner, self._path = owner, path

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        return self._unbound() if instance is None else attrgetter(self._path)(instance)

    def __set__(self, instance: Any, value: Any) -> None:
        part, _, name = self._path.rpartition(".")
        setattr(attrgetter(part)(instance) if part else instance, name, value)

    def _unbound(self) -> Any:
        """What the class itself shows: for a method, a function with that method's signature."""
        part, _, name = self._path.rpartition(".")
        if not part:
            return getattr(self._owner, name, self)
        getter = getattr(self._owner, part, None)
        hints = getter.fget.__annotations__["return"] if getter else self._owner.__annotations__[part]
        if not isinstance(method := getattr(hints, name, None), FunctionType):
            return self
        return functools.wraps(method)(lambda this, /, *args, **kwargs: self.__get__(this)(*args, **kwargs))
