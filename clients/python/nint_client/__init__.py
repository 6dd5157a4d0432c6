"""A client for the jobs of a nint server. `nint_client.pulp` has a solver for PuLP."""

from .client import Client, NintError
from .types import Event, Job, Options, Problem, Result

__all__ = ["Client", "Event", "Job", "NintError", "Options", "Problem", "Result"]
