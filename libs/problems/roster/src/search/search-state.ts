import { sumOver } from '@nint/numerics';
import { excessOver, type ScheduleContext } from '@nint/problems/common';
import { rulesByOwner } from '../compile';
import { type LineSpace, LineSpaces } from '../lines/line-space';
import { PathTools } from '../lines/path-search';
import { gridOf, pointOfGrid } from '../point';
import type { Roster } from '../roster';
import { isBudget, isFairness, type Rule } from '../rules';
import { payScaleOf } from '../rules/pay';
import { Band } from './bands';
import { BudgetRow } from './budget-row';
import { CouplingConstraints } from './coupling';
import { setExpectedLoads } from './expected-loads';

/** A hard rule that couples employees begins at this many times the largest soft weight. */
const FIRST_PENALTY = 10;
/** It may rise by this factor, beyond which the soft weights would drown in the path search's floats. */
const GREATEST_RISE = 1000;

/** About the most that one shift can cost under a rule. Pay and budgets have their weight for each unit of money. */
function costOfOneShift(rule: Rule, roster: Roster): number {
  const paid = rule.kind === 'pay' ? [rule.employee] : rule.kind === 'budget' ? rule.employees : null;
  const dearest = paid?.map((employee) =>
    payScaleOf(roster, employee).wages.reduce((most, wage) => Math.max(most, wage), 1),
  );
  return (rule.weight ?? 0) * Math.max(...(dearest ?? []), 1);
}

/** Legal lines for everyone. Together they may still break a hard rule, which the cost then includes as a penalty. */
export interface WorkingSolution {
  readonly lines: readonly Int16Array[];
  readonly cost: number;
}

/** What the lanes of one thread share: the roster in the search's form, and the working solution that they are improving. */
export class SearchState {
  readonly tools: PathTools;
  /** By employee. */
  readonly ownRules: Rule[][];
  readonly spaces: LineSpace[];
  readonly coupling: CouplingConstraints;
  readonly budgets: BudgetRow[];
  readonly bands: Band[];
  /** For each coupling row and then each budget, carried from one relaxation to the next. */
  readonly multipliers: Float64Array;
  /** The usual cost of one person too few, which sets the scale of the weights y and z. */
  readonly scale: number;
  /** The weight of a hard rule that couples employees. */
  penalty: number;
  private readonly greatestPenalty: number;
  private working: WorkingSolution | null = null;
  private seen: Float64Array | null = null;

  constructor(
    readonly roster: Roster,
    readonly context: ScheduleContext,
  ) {
    this.tools = new PathTools(context.clock);
    const maker = new LineSpaces(roster);
    this.ownRules = rulesByOwner(roster);
    this.spaces = this.ownRules.map((rules, employee) => maker.of(employee, rules));
    this.coupling = new CouplingConstraints(roster);
    this.budgets = roster.rules.filter(isBudget).map((rule) => new BudgetRow(rule, roster));
    this.bands = roster.rules.filter(isFairness).map((rule) => new Band(rule, roster, this.spaces, maker));
    setExpectedLoads(roster, this.coupling, this.spaces);
    this.multipliers = new Float64Array(this.coupling.rows.length + this.budgets.length);
    const largest = roster.rules.reduce((most, rule) => Math.max(most, costOfOneShift(rule, roster)), 0) || 1;
    const wanted = this.coupling.rows
      .map(({ limits }) => Math.max(...limits.map(({ weight }) => weight ?? 0)))
      .filter(Boolean);
    this.scale = wanted.sort((a, b) => a - b)[wanted.length >> 1] ?? largest;
    this.penalty = FIRST_PENALTY * largest;
    this.greatestPenalty = GREATEST_RISE * this.penalty;
  }

  /** The best working solution of any lane or thread; null until there is a first. */
  current(): WorkingSolution | null {
    const incumbent = this.context.incumbent();
    if (incumbent && incumbent.x !== this.seen) {
      this.seen = incumbent.x;
      // A working solution that is no dearer stays, so that the threads wander over a plateau apart.
      if (!this.working || incumbent.objective < this.working.cost - 1e-9)
        this.working = { lines: gridOf(this.roster, incumbent.x), cost: incumbent.objective };
    }
    return this.working;
  }

  /** Takes lines that are no worse than the working solution, and offers them as a solution. Returns their cost. */
  submit(lines: readonly Int16Array[]): number {
    const cost = this.costOf(lines);
    if (cost <= (this.current()?.cost ?? Number.MAX_VALUE) + 1e-9) this.working = { lines, cost };
    if (cost < (this.context.incumbent()?.objective ?? Infinity) - 1e-9)
      this.context.offer(pointOfGrid(this.roster, lines));
    return cost;
  }

  /** Whether the working solution is cheaper than every solution, which it can be only by breaking a hard rule. */
  isWorkingIllegal(): boolean {
    return (this.current()?.cost ?? Infinity) < (this.context.incumbent()?.objective ?? Infinity) - 1e-6;
  }

  raisePenalty(factor: number): void {
    this.penalty = Math.min(this.greatestPenalty, factor * this.penalty);
    this.working &&= { lines: this.working.lines, cost: this.costOf(this.working.lines) };
    this.seen = null;
  }

  /** It leaves each band where it fits the lines best. */
  costOf(lines: readonly Int16Array[]): number {
    const { coupling, penalty, spaces } = this;
    for (const band of this.bands) band.fit(lines, penalty);
    const counts = coupling.levels(lines);
    let cost = sumOver(spaces.keys(), (employee) => spaces[employee].costOf(lines[employee]));
    for (const budget of this.budgets) cost += budget.costOf(lines, penalty);
    coupling.rows.forEach(({ limits }, row) => {
      for (const limit of limits) cost += (limit.weight ?? penalty) * excessOver(limit, counts[row]);
    });
    this.context.clock.spend(20 * lines.length * lines[0].length + 20 * counts.length);
    return cost;
  }
}
