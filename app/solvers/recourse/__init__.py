"""The second stage of every plan: who does what, given who is there and what is asked for."""

from app.solvers.recourse.allocation import Allocation, allocate

__all__ = ["Allocation", "allocate"]
