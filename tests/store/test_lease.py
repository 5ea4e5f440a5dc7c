from types import SimpleNamespace

from bot.store import lease
from bot.store.tables.foundation import Lease


def test_a_holder_that_is_always_hurried_still_renews_within_half_its_term(stage, monkeypatch):
    now = SimpleNamespace(seconds=1000.0)
    stage.bot.outbox.stop()
    monkeypatch.setattr(lease, "time", SimpleNamespace(monotonic=lambda: now.seconds, time=lambda: now.seconds))
    monkeypatch.setattr(lease.Leaseholder, "_now", lambda *_: now.seconds)
    database = stage.bot.services.database
    holder, left = lease.Leaseholder(database, "duty"), []
    for _ in range(100):
        assert holder.held(hurried=True)
        (row,) = database.rows(Lease.__table__.select().filter_by(name="duty"))
        left.append(row.until - now.seconds)
        now.seconds += 0.1
    assert lease.TERM_SECONDS / 2 < min(left) < lease.TERM_SECONDS - lease.RENEW_SECONDS
