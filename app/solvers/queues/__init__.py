"""Callers who wait: Erlang's formulas to steer by, and a call-by-call simulation to judge by."""

from app.solvers.queues.calls import Calls, calls_per_replication, draw_calls
from app.solvers.queues.erlang import agents_needed, erlang
from app.solvers.queues.simulation import Simulated, simulate, simulate_afresh

__all__ = [
    "Calls",
    "Simulated",
    "agents_needed",
    "calls_per_replication",
    "draw_calls",
    "erlang",
    "simulate",
    "simulate_afresh",
]
