// The tasks of a shop in the learning solver: their times and modes, precedences, calendars and budgets.
import { atLeast, type BranchingRole, LearningSolver, type Literal, negation, plus, variableOf } from '@nint/learning';
import { pathsOf } from '../bounds';
import { networkOf } from '../network';
import { FALSE, type Interval, TRUE } from '../propagators/interval';
import { ArcList } from '../propagators/precedences';
import { WorkingTime } from '../propagators/working-time';
import { NEVER, type Placement, type Shop } from '../shop';
import { unitsOf } from '../timetable';
import { timingOf } from '../timing';

/** A part of a schedule to decide anew. The other tasks keep their modes, and their order on each resource. */
export interface Neighbourhood extends Placement {
  readonly isFree: Uint8Array;
  /** Whether the free tasks are those of a window of time, and stay between the same tasks on each machine. */
  readonly isWindow: boolean;
}

export class TaskModel {
  readonly solver = new LearningSolver();
  readonly arcs = new ArcList();
  readonly intervals: Interval[] = [];
  /** By task: the modes that it may take here, and the literal of each. */
  readonly modes: (readonly number[])[];
  readonly chosen: Literal[][] = [];
  /** Each choice's variable, and its value in a schedule. */
  private readonly guides: [variable: number, valueIn: (placement: Placement) => boolean][] = [];

  constructor(
    readonly shop: Shop,
    readonly part: Neighbourhood | null,
  ) {
    const { modes } = networkOf(shop);
    this.modes = modes.map((list, t) => (part && part.isFree[t] === 0 ? [part.modes[t]] : list));
    this.solver.addVariable(1, 1, 'never');
    this.solver.branching.savesPhases = false;
    for (let t = 0; t < modes.length; t++) this.addTask(t);
    for (const { before, after, minLag, maxLag } of shop.precedences) {
      this.follow(before, after, minLag);
      const { end, offset } = this.intervals[before];
      if (maxLag < NEVER) this.arcs.add(this.intervals[after].start, end, -maxLag - offset);
    }
    shop.budgets.forEach(({ limit }, b) => this.addBudget(b, limit));
  }

  /** A binary variable to branch on. */
  choice(valueIn: (placement: Placement) => boolean): Literal {
    const variable = this.solver.addVariable(0, 1);
    this.guides.push([variable, valueIn]);
    return atLeast(variable, 1);
  }

  /** The view of a variable whose lower bound follows from the others, and is its value. */
  amount(most: number, least = 0): number {
    return plus(this.solver.addVariable(least, most, 'never'));
  }

  follow(before: number, after: number, lag: number, condition = TRUE): void {
    const { end, offset } = this.intervals[before];
    this.arcs.add(end, this.intervals[after].start, offset + lag, condition);
  }

  isChosen(t: number, mode: number): Literal {
    return this.chosen[t][this.modes[t].indexOf(mode)] ?? FALSE;
  }

  /** Each choice tries first the value that it has in a schedule. */
  guide(placement: Placement): void {
    this.solver.restart();
    for (const [variable, valueIn] of this.guides) this.solver.branching.phases[variable] = Number(valueIn(placement));
  }

  placement(): Placement {
    const { solver } = this;
    return {
      starts: Int32Array.from(this.intervals, ({ start }) => solver.lower(variableOf(start))),
      modes: Int32Array.from(
        this.modes,
        (list, t) => list[this.chosen[t].findIndex(([view]) => solver.lower(variableOf(view)) === 1)],
      ),
    };
  }

  private addTask(t: number): void {
    const { shop, solver, arcs } = this;
    const [{ latestStart, latestEnd }, { heads, ends }, timing] = [networkOf(shop), pathsOf(shop), timingOf(shop)];
    const modes = this.modes[t];
    const options = modes.map((mode) => timing.firstOption[t] + mode);
    const chosen = modes.map((mode) =>
      modes.length === 1 ? TRUE : this.choice((placement) => placement.modes[t] === mode),
    );
    this.chosen.push(chosen);
    solver.addClause(chosen);
    if (modes.length > 1) solver.addAtMostOne(chosen);
    const durations = options.map((option) => timing.duration[option]);
    const [shortest, longest] = [Math.min(NEVER, ...durations), Math.max(0, ...durations)];
    const hasCalendar = options.some((option) => timing.calendars[option] !== null);
    // The orders on machines settle a start. Only a resource with a capacity leaves it to be decided.
    const role: BranchingRole = modes.some((m) =>
      shop.tasks[t].modes[m].holds.some(({ of }) => shop.resources[of].capacity > 1),
    )
      ? 'active'
      : 'last';
    const start = plus(
      solver.addVariable(heads[t], Math.max(-1, Math.min(latestStart[t], latestEnd[t] - shortest)), role),
    );
    if (shortest >= longest && !hasCalendar) return void this.intervals.push({ start, end: start, offset: longest });
    const end = plus(solver.addVariable(ends[t], latestEnd[t], 'last'));
    const interval = { start, end, offset: 0 };
    this.intervals.push(interval);
    arcs.add(start, end, shortest);
    if (!hasCalendar) arcs.add(end, start, -longest);
    options.forEach((option, k) => {
      if (durations[k] > shortest) arcs.add(start, end, durations[k], chosen[k]);
      if (timing.calendars[option] === null || !shop.tasks[t].pauses) arcs.add(end, start, -durations[k], chosen[k]);
      if (timing.calendars[option] === null) return;
      // After the last break the length is fixed, and as an arc it lets a cycle be noticed.
      const lastOpening = timing.calendars[option].opens.at(-1) as number;
      if (shop.tasks[t].pauses && lastOpening < latestEnd[t]) {
        const isUnbroken: Literal = [this.amount(1), 1];
        solver.addClause([isUnbroken, negation(chosen[k]), negation([start, lastOpening])]);
        arcs.add(end, start, -durations[k], isUnbroken);
      }
      const propagator = new WorkingTime(timing, option, interval, chosen[k]);
      solver.addPropagator(propagator, propagator.watched);
    });
    // The task takes as long as the shortest of the modes that are left.
    for (const level of new Set(durations.filter((duration) => duration > shortest))) {
      const shorter = chosen.filter((_, k) => durations[k] < level);
      const isLong: Literal = shorter.length === 1 ? negation(shorter[0]) : [this.amount(1), 1];
      if (shorter.length > 1) solver.addClause([isLong, ...shorter]);
      if (chosen.length - shorter.length > 1) arcs.add(start, end, level, isLong);
    }
  }

  private addBudget(budget: number, limit: number): void {
    if (limit === Infinity) return;
    const [variables, coefficients]: number[][] = [[], []];
    let left = limit;
    this.modes.forEach((modes, t) => {
      const units = modes.map((mode) => unitsOf(this.shop.tasks[t].modes[mode].spends, budget));
      const least = Math.min(NEVER, ...units);
      left -= least;
      units.forEach((spent, k) => {
        if (spent === least) return;
        variables.push(variableOf(this.chosen[t][k][0]));
        coefficients.push(Math.min(NEVER + 1, spent - least));
      });
    });
    if (left < 0) this.solver.addClause([]);
    else this.solver.addLinear(variables, coefficients, left);
  }
}
