"""Resource orders (MACS 420). Every step of a request publishes `RequestChanged`."""

from bot.workflows.orders.book import amend, close, described, open_order, order_for, requests, show
from bot.workflows.orders.form import issue
from bot.workflows.orders.steps import cancel, fill, place, relay, release, remark, reorder, retime, unable
from bot.workflows.orders.totals import OpenRequests, is_overdue, open_requests

__all__ = [
    "OpenRequests",
    "amend",
    "cancel",
    "close",
    "described",
    "fill",
    "is_overdue",
    "issue",
    "open_order",
    "open_requests",
    "order_for",
    "place",
    "relay",
    "release",
    "remark",
    "reorder",
    "requests",
    "retime",
    "show",
    "unable",
]
