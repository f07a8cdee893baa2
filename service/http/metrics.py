"""Prometheus metrics. Those of jobs come from the store, so they cover every worker."""

from collections.abc import Iterator

from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily

from bluecrab.store import StorageUnavailable, Store


class Metrics:
    def __init__(self, store: Store) -> None:
        self._store = store
        self.registry = CollectorRegistry()
        self.registry.register(self)
        ProcessCollector(registry=self.registry)
        self._requests = Counter(
            "bluecrab_http_requests", "Requests.", ["route", "status"], registry=self.registry
        )
        self._seconds = Histogram(
            "bluecrab_http_request_seconds", "Time to answer.", ["route"], registry=self.registry
        )

    def count_request(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._seconds.labels(route).observe(seconds)

    def collect(self) -> Iterator[Metric]:
        try:
            metrics = list(self._of_jobs())
        except StorageUnavailable:
            metrics = []
        yield GaugeMetricFamily("bluecrab_database_up", "1 if it answers.", int(bool(metrics)))
        yield from metrics

    def _of_jobs(self) -> Iterator[Metric]:
        figures = self._store.figures()
        for name, words, value in (
            ("queue_depth", "Jobs that have not started.", figures.unfinished["queued"]),
            ("jobs_running", "Jobs that have started.", figures.unfinished["running"]),
            ("oldest_queued_seconds", "The longest wait now.", figures.oldest_queued_seconds),
            ("workers", "Worker processes that are alive.", self._store.workers.alive()),
            ("outdated_workers", "Those of an earlier version.", self._store.workers.outdated()),
            ("database_bytes", "The size of the database.", self._store.space.stored_bytes()),
            ("disk_free_bytes", "The room on SQLite's disk.", self._store.space.free_bytes()),
        ):
            if value is not None:
                yield GaugeMetricFamily(f"bluecrab_{name}", words, value)
        for status, count in figures.ended.items():
            yield CounterMetricFamily(f"bluecrab_jobs_{status}", f"Jobs {status}.", count)
        yield CounterMetricFamily(
            "bluecrab_lost_leases", "Pieces whose worker died or stalled.", figures.lost_leases
        )
        for name, words, times in (
            ("waiting", "From submission to start.", figures.waiting),
            ("running", "From start to end.", figures.running),
        ):
            buckets = [
                (str(float(bound)).replace("inf", "+Inf"), count) for bound, count in times.buckets
            ]
            yield HistogramMetricFamily(f"bluecrab_job_{name}_seconds", words, buckets, times.sum)
