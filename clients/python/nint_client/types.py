"""The JSON of the HTTP API. A server may send more keys than are named here."""

import os
from typing import Any, Literal, Mapping, Optional, TypedDict, Union

Problem = Union[str, "os.PathLike[str]", Mapping[str, Any]]
"""The path of a file or a folder, or a JSON problem."""


class Options(TypedDict, total=False):
    timeLimit: float
    workLimit: float
    seed: int
    threads: int
    gap: float
    absoluteGap: float
    duals: bool
    solutions: int
    presolve: bool
    strategy: str
    schedule: str
    penalty: str
    penaltyOnly: bool
    lp: str
    lanes: list[str]
    withoutLanes: list[str]
    start: Mapping[str, float]
    startSchedule: Mapping[str, Any]


class Figures(TypedDict):
    seconds: float
    objective: Optional[float]
    bound: Optional[float]
    gap: Optional[float]


class Job(TypedDict):
    id: str
    state: Literal["queued", "running", "succeeded", "failed", "cancelled"]
    failure: Optional[str]
    figures: Figures
    labels: dict[str, str]


class _Event(TypedDict):
    type: str
    sequence: int
    figures: Figures


class Event(_Event, total=False):
    state: str
    incumbent: dict[str, Any]


class Solution(TypedDict):
    objective: float
    values: dict[str, float]


class _Result(Figures):
    status: Literal["optimal", "feasible", "infeasible", "unbounded", "no_solution"]
    stoppedBy: Optional[str]
    values: Optional[dict[str, float]]
    warnings: list[str]


class Result(_Result, total=False):
    duals: dict[str, float]
    activities: dict[str, float]
    reducedCosts: dict[str, float]
    ranges: dict[str, Any]
    solutions: list[Solution]
    diagnosis: dict[str, Any]
    schedule: dict[str, Any]
    costs: dict[str, Any]
    roster: dict[str, Any]
    changes: list[dict[str, Any]]
    conflict: dict[str, Any]
