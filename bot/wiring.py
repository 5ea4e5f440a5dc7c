"""The list of features, and the one table of who listens to each event. Nothing is found by searching packages."""

from importlib import import_module

from bot import events
from bot.commands import home, record, welcome
from bot.runtime import system_events
from bot.runtime.routes import Routes, on
from bot.workflows import (
    advice,
    delivery,
    distribution,
    feeds,
    imports,
    incidents,
    minutes,
    ratings,
    red_flags,
    resource_status,
    uploads,
    votes,
)
from bot.workflows.allocation import adoption, drafts
from bot.workflows.command import attachments, releases, reminders, roles, transfers
from bot.workflows.links import decisions, figures, seeds
from bot.workflows.mica import activation, emergencies, offers, proposals
from bot.workflows.orders import steps, totals
from bot.workflows.paperwork import issuing
from bot.workflows.preposition import order_sync, period
from bot.workflows.schedule import cycle, follow_up

# Every module that declares `routes`, by package. Help, `/macs status` and App Home list things in this order.
FEATURES = {
    "bot.commands": (
        *("allocation", "briefing", "command.changeover", "command.checklists", "command.incident", "distribution"),
        *("groups", "home", "imports", "incidents", "levels", "links"),
        *("mica.decisions", "mica.forms", "mica.orders", "mica.replies"),
        *("mobilization", "moves", "orders.heading", "orders.requests", "paperwork"),
        *("preposition.request", "preposition.sheet", "preposition.thread", "preposition.deployed"),
        *("priorities", "questions", "ratings", "record", "red_flags", "resource_status", "rollcall", "schedule"),
        *("unsent", "votes"),
    ),
    "bot.views": (
        *("allocation", "briefing", "command.changeover", "command.incident", "distribution", "groups", "imports"),
        *("levels", "links", "mica.board", "mica.checklist", "mica.decisions", "orders", "paperwork"),
        *("preposition.card", "preposition.votes", "priorities", "questions", "ratings", "red_flags"),
        *("resource_status", "rollcall", "schedule", "unsent", "votes"),
    ),
    "bot.workflows": ("command.attachments", "feeds", "uploads"),
}

# An event's listeners run in the order given, inside the turn that published it.
LISTENERS = (
    # The group and its seats
    on(events.GroupSetUp, feeds.start_timer),
    on(events.SeatGiven, emergencies.need_unified_command, votes.send_open_votes),
    on(events.AgencyDropped, ratings.remove_agency, resource_status.remove_agency),
    on(events.LinkMade, figures.roll_up_after_link_change, seeds.seed_from_link),
    on(events.LinkEnded, figures.roll_up_after_link_change, seeds.remove_seeded_ratings),
    # The call
    on(events.CallOpened, cycle.note_call_opened),
    on(events.CallEnded, minutes.post_minutes, cycle.note_call_ended),
    on(events.MinutesPosted, issuing.publish_the_minutes),
    on(events.ActionAdded, follow_up.set_action_reminder),
    # The MACS 405 and 429
    on(
        events.CollectionOpened,
        advice.review_soon,
        feeds.read_for_429,
        incidents.renew_marks,
        figures.roll_up_into_new_405,
        seeds.seed_new_429,
        ratings.carry_over,
        resource_status.carry_over,
    ),
    on(events.ReplyWithdrawn, imports.withdraw_import, red_flags.withdraw_warning),
    on(
        events.FiguresChanged,
        advice.review_soon,
        adoption.follow_corrections,
        reminders.set_shortage_review,
        figures.roll_up_changes,
    ),
    on(events.EvidenceChanged, advice.review_soon, reminders.set_daily_reminder, roles.update_complex_totals),
    # Decisions
    on(events.VoteClosed, decisions.share_the_decision),
    on(
        events.PrioritiesAdopted,
        drafts.drop_outdated_drafts,
        decisions.share_the_list,
        seeds.send_up,
        issuing.publish_the_list,
    ),
    on(events.LevelChanged, advice.reset_for_new_level, decisions.share_the_level, follow_up.update_daily_405_timer),
    on(events.AllocationProposed, adoption.print_a_long_draft),
    on(events.AllocationAdopted),
    on(events.PrepositionApproved, offers.offer_activation),
    # Orders and command
    on(
        events.RequestChanged, reminders.set_shortage_review, totals.publish_evidence_changed, order_sync.follow_request
    ),
    on(events.CommandChanged, reminders.remind_after_change),
    # From Slack and the runtime
    on(system_events.HomeOpened, home.publish_when_opened),
    on(system_events.HomeUsed, home.publish),
    on(system_events.BotJoinedChannel, welcome.offer_setup, delivery.retry_when_access_returns),
    on(system_events.ChannelUnarchived, delivery.retry_when_access_returns),
    on(system_events.PrivateChannelUnarchived, delivery.retry_when_access_returns),
    on(system_events.ChannelIdChanged, delivery.follow_channel),
    on(system_events.CardDeleted, delivery.repost_card),
    on(system_events.SendFailed, delivery.tell_coordinators),
    # Results of jobs
    on(attachments.AttachmentDownloaded, attachments.keep_file),
    on(feeds.FeedRead, feeds.record_reading),
    on(record.ArchiveBuilt, record.post_archive),
    on(uploads.UploadsRead, uploads.record_readings),
    # Timers
    on(activation.NoticesCardExpired, activation.retire_notices),
    on(advice.AdviceReview, advice.review),
    on(cycle.ScheduleReview, cycle.review),
    on(distribution.MailingCheck, distribution.check_mailing),
    on(distribution.MailingExpired, distribution.retire_mailing),
    on(feeds.FeedsDue, feeds.read_now),
    on(figures.RollUpDue, figures.send_up),
    on(follow_up.ActionDue, follow_up.remind_of_action),
    on(follow_up.ReportsDue, follow_up.open_the_days_405),
    on(follow_up.ReportsLate, follow_up.nudge_for_the_405),
    on(period.ReviewDue, period.ask_for_review),
    on(period.PeriodLapsed, period.warn_of_lapse),
    on(proposals.ProposalRequestLapsed, proposals.lapse_proposal_request),
    on(red_flags.WarningExpired, red_flags.expire_warning),
    on(releases.ReleaseDue, releases.complete_release),
    on(releases.EvaluationDue, releases.remind_of_evaluation),
    on(reminders.DailyReminder, reminders.remind_daily),
    on(reminders.ShortageReview, reminders.advise_on_shortages),
    on(steps.RequestOverdue, steps.flag_overdue),
    on(transfers.TransferDue, transfers.complete_transfer),
    on(votes.VoteExpired, votes.expire),
    on(votes.VoteReminder, votes.remind),
)


def build_routes() -> Routes:
    routes = Routes()
    for package, modules in FEATURES.items():
        for module in modules:
            routes.include(import_module(f"{package}.{module}").routes)
    for subscription in LISTENERS:
        routes.subscribe(subscription)
    return routes
