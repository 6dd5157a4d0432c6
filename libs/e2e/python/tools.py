"""nint as real Pyomo, PuLP and dimod see it. Usage: tools.py NINT GRPC_ADDRESS HTTP_ADDRESS EXPORT"""
import json
import sys
import unittest

import dimod
import pulp
import pyomo.environ as pyo
from nint_client import Client, NintError
from nint_client.pulp import NINT, model_of
from pyomo.opt import TerminationCondition

COMMAND, GRPC, HTTP, EXPORT = sys.argv[1:]


def wyndor():
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(within=pyo.NonNegativeReals), pyo.Var(within=pyo.NonNegativeReals)
    model.profit = pyo.Objective(expr=3 * model.x + 5 * model.y, sense=pyo.maximize)
    model.a = pyo.Constraint(expr=model.x <= 4)
    model.b = pyo.Constraint(expr=2 * model.y <= 12)
    model.c = pyo.Constraint(expr=3 * model.x + 2 * model.y <= 18)
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


class Pyomo(unittest.TestCase):
    solver = pyo.SolverFactory("asl:nint")

    def test_values_and_duals_here_and_on_a_server(self):
        self.assertTrue(self.solver.available())
        for options in ({"time_limit": 60}, {"server": GRPC}):
            model = wyndor()
            pyo.assert_optimal_termination(self.solver.solve(model, options=options, symbolic_solver_labels=True))
            found = [model.x(), model.y(), model.dual[model.a], model.dual[model.b], model.dual[model.c], model.rc[model.x]]
            self.assertEqual([round(value, 6) for value in found], [2, 6, 0, 1.5, 1, 0])

    def test_a_nonlinear_model_with_a_defined_variable(self):
        model = pyo.ConcreteModel()
        model.n, model.x = pyo.Var(within=pyo.Integers, bounds=(0, 5)), pyo.Var(bounds=(0.1, 20), initialize=1)
        model.shared = pyo.Expression(expr=pyo.log10(model.x) + pyo.atan(model.n))
        model.cost = pyo.Objective(expr=model.x + 3 * model.n)
        model.enough = pyo.Constraint(expr=model.shared >= 1.6)
        pyo.assert_optimal_termination(self.solver.solve(model, options={"time_limit": 60}))
        self.assertEqual(model.n(), 2)
        self.assertAlmostEqual(model.x(), 10 ** (1.6 - pyo.atan(2)), 4)

    def test_no_answer(self):
        infeasible, unbounded = wyndor(), wyndor()
        infeasible.d = pyo.Constraint(expr=infeasible.x + infeasible.y >= 20)
        unbounded.b.deactivate()
        unbounded.c.deactivate()
        ends = [self.solver.solve(model, load_solutions=False).solver.termination_condition for model in (infeasible, unbounded)]
        self.assertEqual(ends, [TerminationCondition.infeasible, TerminationCondition.unbounded])


class PuLP(unittest.TestCase):
    def setUp(self):
        # These names are keywords of the LP format.
        self.x, self.y = pulp.LpVariable("bin", 0), pulp.LpVariable("end", 0, cat="Integer")
        self.problem = pulp.LpProblem("plan", pulp.LpMaximize)
        self.problem += 3 * self.x + 5 * self.y + 1
        self.problem += self.x <= 4, "a"
        self.problem += 2 * self.y <= 11, "b"
        self.problem += 3 * self.x + 2 * self.y <= 16, "c"
        self.solver = NINT(path=COMMAND, timeLimit=60, msg=False)

    def test_values_duals_and_a_second_solve(self):
        self.assertEqual(self.problem.solve(self.solver), pulp.LpStatusOptimal)
        rows = self.problem.constraints
        found = [self.x.value(), self.y.value(), pulp.value(self.problem.objective), rows["c"].pi, rows["a"].slack]
        self.assertEqual([round(value, 6) for value in found], [2, 5, 32, 1, 2])
        self.problem += self.x >= 5
        self.assertEqual(self.problem.solve(NINT(path=COMMAND, msg=False, warmStart=True)), pulp.LpStatusInfeasible)

    def test_a_missing_command(self):
        self.assertFalse(NINT(path="no-such-command").available())
        self.assertRaises(pulp.PulpSolverError, self.problem.solve, NINT(path="no-such-command"))

    def test_the_job_client(self):
        client = Client(HTTP)
        job = client.submit(model_of(self.problem), {"solutions": 3, "duals": True}, labels={"team": "north"})
        self.assertEqual(list(client.events(job["id"]))[-1]["state"], "succeeded")
        result = client.result(job["id"])
        self.assertEqual([round(one["objective"], 6) for one in result["solutions"]], [32, 29, 26])
        self.assertAlmostEqual(result["duals"]["c"], 1)
        self.assertIn(job["id"], [one["id"] for one in client.jobs()])
        client.delete(job["id"])
        for call, status in ((lambda: client.job(job["id"]), 404), (lambda: client.submit({"variables": 1}), 400)):
            with self.assertRaises(NintError) as refusal:
                call()
            self.assertEqual(refusal.exception.status, status)


class Dimod(unittest.TestCase):
    def test_an_export_has_the_optimum_as_its_ground_state(self):
        with open(EXPORT) as file:
            model = dimod.BinaryQuadraticModel.from_serializable(json.load(file))
        best = dimod.ExactSolver().sample(model).first
        self.assertAlmostEqual(best.energy, 5)
        self.assertEqual([best.sample[name] for name in "abc"], [1, 1, 0])


unittest.main(argv=sys.argv[:1])
