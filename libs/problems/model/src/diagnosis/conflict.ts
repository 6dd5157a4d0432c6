// An irreducible infeasible subset (IIS) of a model's conditions, by a deletion filter whose every deletion is proved.
import { farkasRows, type LpEngines, solveCheckedWithin } from '@nint/lp';
import { isLinear, linearPart, type Problem, variablesWhere } from '@nint/model';
import { deletionFilterSync } from '@nint/numerics';
import { lowerLogic } from '@nint/presolve';
import type { Finding, Findings } from '@nint/problems/common';
import { searchLogicTree } from '../logic/logic-tree';
import { isRefutedByPresolve } from '../trusted-presolve';
import { bySides, type Condition, mainConditions, Subproblem, variableConditions } from './conditions';
import { findingsOf, finiteOrNull } from './diagnosis';
import { isRefutedByEnumeration } from './enumeration';

/** The ways to prove a set of conditions infeasible, the cheapest first. */
const METHODS = ['presolve', 'lp', 'enumeration', 'tree'] as const;
/** The shares of the time for proving the whole problem again, and for one trial after that. */
const FIRST_PROOF_SHARE = 0.5;
const TRIAL_SHARE = 0.1;
const ORDER: readonly Condition['kind'][] = ['row', 'indicator', 'sos', 'semi', 'bound', 'integrality'];

type Method = (typeof METHODS)[number];

class ConflictSearch {
  private readonly deadline: number;

  constructor(
    private readonly problem: Problem,
    private readonly engines: LpEngines,
    private readonly timeBudget: number,
  ) {
    this.deadline = engines.clock.now() + timeBudget;
  }

  /** Empty if the problem could not be proved infeasible again. */
  find(): Condition[] {
    const { problem } = this;
    const { lower, upper, integer } = problem;
    const [empty] = variablesWhere(problem, (j) => (integer[j] ? Math.ceil(lower[j]) > upper[j] : lower[j] > upper[j]));
    const alone = empty === undefined ? [] : variableConditions(problem, [empty]);
    if (this.isRefuted(alone, false, ['presolve'])) return this.filtered(alone, false, ['presolve']);

    const all = mainConditions(problem);
    const start = this.certified(all) ?? all;
    const method = METHODS.findIndex((one) => this.isRefuted(start, true, [one], FIRST_PROOF_SHARE));
    if (method < 0) return [];
    const rows = this.filtered(start, true, METHODS.slice(0, method + 1));
    const variables = [...new Subproblem(problem, rows, true).variables.keys()];
    const parts = [...variableConditions(problem, variables), ...rows.flatMap(bySides)];
    // The cheap methods first shrink the set, on which the others are then quick.
    return this.filtered(this.filtered(parts, false, METHODS.slice(0, method + 1)), false, METHODS);
  }

  /** The rows of the LP's own proof, which are often few. */
  private certified(all: readonly Condition[]): Condition[] | null {
    const rows = all.filter(({ kind }) => kind === 'row');
    const relaxation = linearPart(new Subproblem(this.problem, rows, true).build());
    const support = farkasRows(this.engines.highs, relaxation, this.timeFor(FIRST_PROOF_SHARE))?.map((k) => rows[k]);
    return support && this.isRefuted(support, true, ['presolve', 'lp']) ? support : null;
  }

  private filtered(conditions: readonly Condition[], keepsDomains: boolean, methods: readonly Method[]): Condition[] {
    const isInfeasible = (rest: Condition[]): boolean => this.isRefuted(rest, keepsDomains, methods);
    return deletionFilterSync(conditions, isInfeasible, () => this.timeFor(1) > 0);
  }

  private isRefuted(
    conditions: readonly Condition[],
    keepsDomains: boolean,
    methods: readonly Method[],
    share = TRIAL_SHARE,
  ): boolean {
    if (conditions.length === 0) return false;
    const problem = new Subproblem(this.problem, conditions, keepsDomains).build();
    const relaxed = problem.logic ? lowerLogic(problem, 'relax')?.problem : problem;
    if (!relaxed) return true;
    return methods.some((method) => {
      if (method === 'presolve') return isRefutedByPresolve(relaxed);
      if (method === 'enumeration') return isRefutedByEnumeration(relaxed);
      return method === 'lp' ? this.hasInfeasibleLp(relaxed, share) : this.hasEmptyTree(problem, share);
    });
  }

  private hasInfeasibleLp(problem: Problem, share: number): boolean {
    const { highs, clock } = this.engines;
    return solveCheckedWithin(highs, problem, clock, this.timeFor(share)).bound === Infinity;
  }

  private hasEmptyTree(problem: Problem, share: number): boolean {
    const { engines } = this;
    if (!isLinear(problem) || (!problem.logic && !problem.integer.includes(1))) return false;
    const timeBudget = this.timeFor(share);
    const end = engines.clock.now() + timeBudget;
    let best = Infinity;
    const { bound } = searchLogicTree(problem, {
      ...{ engines, timeBudget },
      cutoff: () => best,
      onSolution: (_, objective) => (best = objective),
      onBound: () => undefined,
      isOver: () => best < Infinity || engines.clock.now() >= end,
    });
    return bound === Infinity;
  }

  private timeFor(share: number): number {
    return Math.max(0, Math.min(share * this.timeBudget, this.deadline - this.engines.clock.now()));
  }
}

/** Joins the two sides of a row or a variable again. */
function findingsFor({ rowConstant }: Problem, conditions: readonly Condition[]): Finding[] {
  const joined = new Map<string, Finding>();
  for (const condition of conditions.toSorted(
    (a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind) || a.index - b.index,
  )) {
    const { kind, index } = condition;
    const other = joined.get(`${kind} ${index}`);
    const moved = kind === 'row' ? (rowConstant?.[index] ?? 0) : 0;
    const [lower, upper] = [
      other?.lower ?? finiteOrNull(condition.lower + moved),
      other?.upper ?? finiteOrNull(condition.upper + moved),
    ];
    joined.set(`${kind} ${index}`, {
      kind,
      index,
      lower,
      upper,
      value: null,
      ...(kind === 'sos' && { name: condition.set.name }),
    });
  }
  return [...joined.values()];
}

/** A small set of rows, bounds and other conditions of an infeasible problem that is infeasible by itself. */
export function findConflict(problem: Problem, engines: LpEngines, timeBudget: number): Findings {
  return findingsOf('conflict', findingsFor(problem, new ConflictSearch(problem, engines, timeBudget).find()));
}
