"""Figures for monitoring. They come from the database, so every server reports the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import get_args

from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.config import Settings
from app.db import queue_upkeep
from app.db.base import now
from app.db.models.mail import Mail
from app.db.models.runs import Run, RunState

_BUCKET_SECONDS = (0.1, 0.5, 1, 5, 15, 60, 300, 1800)


def live_workers(db: Session, settings: Settings) -> int:
    return queue_upkeep.live_workers(db, settings.stalled_after_seconds)


def metrics(db: Session, settings: Settings) -> bytes:
    """In Prometheus's text format."""
    return generate_latest(_Runs(db, settings))


@dataclass
class _Runs(Collector):
    db: Session
    settings: Settings

    def collect(self) -> Iterator[Metric]:
        counted = self.db.execute(select(Run.state, func.count()).group_by(Run.state))
        counts = {state: count for state, count in counted}  # noqa: C416
        runs = GaugeMetricFamily("skillmix_runs", "Stored runs.", labels=["state"])
        for state in get_args(RunState):
            runs.add_metric([state], counts.get(state, 0))
        yield runs
        yield GaugeMetricFamily("skillmix_queue_depth", "Runs waiting.", counts.get("queued", 0))
        oldest = self.db.scalar(select(func.min(Run.created_at)).filter_by(state="queued"))
        age = (now() - oldest).total_seconds() if oldest else 0
        yield GaugeMetricFamily("skillmix_queue_age_seconds", "The longest present wait.", age)
        workers = live_workers(self.db, self.settings)
        yield GaugeMetricFamily("skillmix_workers", "Live solver workers.", workers)
        unsent = self.db.scalar(select(func.count()).select_from(Mail)) or 0
        yield GaugeMetricFamily("skillmix_mail_waiting", "Mail not yet sent.", unsent)
        yield self._solve_times()

    def _solve_times(self) -> Metric:
        times = HistogramMetricFamily(
            "skillmix_solve_seconds", "From start to result, of stored runs.", labels=["kind"]
        )
        seconds = func.extract("epoch", Run.finished_at - Run.started_at)
        buckets = [func.count().filter(seconds <= bound) for bound in _BUCKET_SECONDS]
        query = select(Run.kind, func.sum(seconds), *buckets, func.count()).filter_by(state="done")
        bounds = [*map(str, _BUCKET_SECONDS), "+Inf"]
        for kind, total, *counts in self.db.execute(query.group_by(Run.kind)):
            times.add_metric([kind], list(zip(bounds, counts, strict=True)), float(total or 0))
        return times
