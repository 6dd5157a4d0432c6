"""nint as a solver for PuLP: `problem.solve(NINT(timeLimit=10))`."""

from __future__ import annotations

import json
import math
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Sequence, cast

import pulp

from .types import Result

# As with PuLP's own solvers, a solution that is not proved best is "Optimal" too, and `sol_status` tells them apart.
_STATUSES = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "feasible": (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
    "no_solution": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}
# nint exits with 1 where it has a result but no solution.
_CODES_WITH_RESULT = (0, 1)


def _bound(value: float | None, missing: str) -> float | str:
    return missing if value is None else float(value) if math.isfinite(value) else str(float(value))


def _terms(expression: Any) -> dict[str, float]:
    return {variable.name: float(coefficient) for variable, coefficient in expression.items()}


def _variables(problem: Any) -> list[Any]:
    """PuLP's own list leaves out a variable that stands only in an SOS set."""
    members = [variable for sets in (problem.sos1, problem.sos2) for weights in sets.values() for variable in weights]
    return list({id(variable): variable for variable in [*problem.variables(), *members]}.values())


def model_of(problem: Any, mip: bool = True) -> dict[str, Any]:
    """A PuLP problem as a JSON model, which keeps every name and every digit. A `Client` takes it too."""
    objective = pulp.LpAffineExpression() if problem.objective is None else problem.objective
    return {
        "name": problem.name,
        "variables": [
            {
                "name": variable.name,
                "type": "integer" if mip and variable.cat == pulp.LpInteger else "continuous",
                "lower": _bound(variable.lowBound, "-inf"),
                "upper": _bound(variable.upBound, "inf"),
            }
            for variable in _variables(problem)
        ],
        "objective": {
            "sense": "max" if problem.sense == pulp.LpMaximize else "min",
            "linear": _terms(objective),
            "constant": float(objective.constant),
        },
        "constraints": [
            {"name": name, "linear": _terms(row), "lower": _bound(row.getLb(), "-inf"), "upper": _bound(row.getUb(), "inf")}
            for name, row in problem.constraints.items()
        ],
        "sos": [
            {"type": kind, "variables": [variable.name for variable in weights], "weights": list(map(float, weights.values()))}
            for kind, sets in ((1, problem.sos1), (2, problem.sos2))
            for weights in (sets.values() if mip else ())
        ],
    }


class NINT(pulp.LpSolver):  # type: ignore[misc]
    """Runs the nint command, here or with `server="HOST:PORT"` on a server. `result` then holds its whole answer.

    `path` is the command, by default `nint` on the PATH. `options` are further words for `nint solve`.
    """

    name = "NINT"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        *,
        path: str | os.PathLike[str] | None = None,
        gapRel: float | None = None,
        gapAbs: float | None = None,
        threads: int | None = None,
        seed: int | None = None,
        warmStart: bool = False,
        duals: bool = True,
        server: str | None = None,
        options: Sequence[str] = (),
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, options=list(options))
        self.path = os.fspath(path or "nint")
        self.result: Result | None = None
        self._warm_start = warmStart
        self._duals = duals
        self._flags = {"--gap": gapRel, "--absolute-gap": gapAbs, "--threads": threads, "--seed": seed, "--server": server}

    def available(self) -> bool:
        return self._command() is not None

    def copy(self) -> NINT:
        twin = object.__new__(type(self))
        twin.__dict__.update(self.__dict__)
        return twin

    def actualSolve(self, lp: Any, **_: Any) -> int:
        variables = _variables(lp)
        with tempfile.TemporaryDirectory(prefix="nint-") as folder:
            model, start = Path(folder, "model.json"), Path(folder, "start.json")
            model.write_text(json.dumps(model_of(lp, self.mip)), encoding="utf-8")
            words = [str(model)]
            if self._warm_start:
                values = {variable.name: float(variable.varValue) for variable in variables if variable.varValue is not None}
                start.write_text(json.dumps({"values": values}), encoding="utf-8")
                words += ["--start", str(start)] if values else []
            result = self.result = self._run(words)
        for variable in variables:
            variable.varValue = (result["values"] or {}).get(variable.name)
            variable.dj = result.get("reducedCosts", {}).get(variable.name)
        for name, row in lp.constraints.items():
            row.pi = result.get("duals", {}).get(name)
            row.slack = None if result["values"] is None else 0.0 - row.value()
        status, solution_status = _STATUSES[result["status"]]
        lp.assignStatus(status, solution_status)
        return cast(int, status)

    def _command(self) -> list[str] | None:
        node = shutil.which("node")
        if self.path.endswith(".js") and Path(self.path).is_file():
            return [node, self.path] if node else None
        program = shutil.which(self.path)
        return [program] if program else None

    def _run(self, words: list[str]) -> Result:
        command = self._command()
        if command is None:
            raise pulp.PulpSolverError(f"nint was not found at {self.path!r}; install it, or give its path")
        flags = [f"{flag}={value}" for flag, value in {**self._flags, "--time-limit": self.timeLimit}.items() if value is not None]
        run = subprocess.run(
            [*command, "solve", *words, "--json", *flags, *(["--duals"] if self._duals else []), *self.options],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=None if self.msg else subprocess.PIPE,
            encoding="utf-8",
        )
        if run.returncode not in _CODES_WITH_RESULT or not run.stdout.strip():
            raise pulp.PulpSolverError(f"nint ended with code {run.returncode}. {run.stderr or ''}".strip())
        return cast(Result, json.loads(run.stdout))
