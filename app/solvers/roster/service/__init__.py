"""Rosters for queues: steered by the engine, and tuned and judged by simulation."""
