// The resources of a shop in the learning solver. A machine has a literal for the order of each pair of its tasks, which
// makes short clauses (Siala, Artigues and Hebrard 2015). A resource with a capacity has a time-table.
import { type Literal, negation } from '@nint/learning';
import { sumOver } from '@nint/numerics';
import { Disjunctive } from '../propagators/disjunctive';
import { FALSE, TRUE, type Use, viewsOf } from '../propagators/interval';
import { SetupChain } from '../propagators/setup-chain';
import { TimeTable } from '../propagators/time-table';
import { NONE, type Placement } from '../shop';
import { unitsOf } from '../timetable';
import { timingOf } from '../timing';
import type { Neighbourhood, TaskModel } from './task-model';

/** Overload checking and edge finding take quadratic time, which cannot be interrupted. */
const MAX_USES_TO_COMPARE = 600;

/** The tasks that may hold each resource. */
export function usesOf(model: TaskModel): Use[][] {
  const { shop, solver, intervals, chosen } = model;
  const uses = shop.resources.map((): Use[] => []);
  model.modes.forEach((list, task) => {
    const modes = list.map((mode) => shop.tasks[task].modes[mode]);
    for (const r of new Set(modes.flatMap(({ holds }) => holds.map(({ of }) => of)))) {
      const needs = modes.map(({ holds }) => unitsOf(holds, r));
      const [least, most, holding] = [
        Math.min(...needs),
        Math.max(...needs),
        [...needs.keys()].filter((k) => needs[k] > 0),
      ];
      const isOneMode = most === 1 && holding.length === 1;
      const units =
        least === 1 && most === 1 ? TRUE[0] : isOneMode ? chosen[task][holding[0]][0] : model.amount(most, least);
      for (const level of isOneMode ? [] : new Set(needs.filter((need) => need > least))) {
        solver.addClause([[units, level], ...chosen[task].filter((_, k) => needs[k] < level)]);
        solver.addClause([negation([units, level]), ...chosen[task].filter((_, k) => needs[k] >= level)]);
        needs.forEach((need, k) =>
          solver.addClause([negation(chosen[task][k]), need < level ? negation([units, level]) : [units, level]]),
        );
      }
      uses[r].push({ ...intervals[task], task, units, duration: Math.min(...holding.map((k) => modes[k].duration)) });
    }
  });
  return uses;
}

/** Passes the units of a crew from task to task, which leaves a partial order that keeps its capacity (Policella 2004). */
function chainKeptTasks(
  model: TaskModel,
  { starts, modes, isFree }: Neighbourhood,
  crew: number,
  uses: readonly Use[],
): void {
  const timing = timingOf(model.shop);
  let pool = [{ task: NONE, end: 0, units: model.shop.resources[crew].capacity }];
  for (const { task, units: view } of uses
    .filter((use) => isFree[use.task] === 0)
    .sort((a, b) => starts[a.task] - starts[b.task])) {
    const units = model.solver.rootLowerOf(view);
    let needed = units;
    for (let k = pool.length - 1; needed > 0; k--) {
      if (pool[k].end > starts[task]) continue;
      const taken = Math.min(needed, pool[k].units);
      needed -= taken;
      pool[k].units -= taken;
      if (pool[k].task !== NONE) model.follow(pool[k].task, task, 0);
    }
    pool.push({ task, end: timing.endOf(timing.firstOption[task] + modes[task], starts[task]), units });
    pool = pool.filter((part) => part.units > 0).sort((a, b) => a.end - b.end);
  }
}

export function addCrew(model: TaskModel, crew: number, uses: readonly Use[], checksEnergy: boolean): void {
  const { solver, part } = model;
  const { capacity } = model.shop.resources[crew];
  const most = ({ units }: Use): number => 0 - solver.rootLowerOf(units ^ 1);
  if (sumOver(uses, most) <= capacity) return;
  if (part) chainKeptTasks(model, part, crew, uses);
  solver.addPropagator(new TimeTable(uses, capacity, most), viewsOf(uses));
  if (checksEnergy && uses.length <= MAX_USES_TO_COMPARE && capacity * model.shop.horizon < Number.MAX_SAFE_INTEGER)
    solver.addPropagator(new Disjunctive(uses, capacity, false), viewsOf(uses));
}

export function addEdgeFinding({ solver }: TaskModel, uses: readonly Use[]): void {
  for (const isMirrored of uses.length > 1 && uses.length <= MAX_USES_TO_COMPARE ? [false, true] : [])
    solver.addPropagator(new Disjunctive(uses, 1, isMirrored), viewsOf(uses));
}

export class MachineModel {
  private readonly orders = new Map<number, Literal>();
  /** The least time between two tasks, whatever runs between them. */
  private readonly gap: (a: Use, b: Use) => number;

  constructor(
    private readonly model: TaskModel,
    private readonly machine: number,
    private readonly uses: readonly Use[],
  ) {
    const timing = timingOf(model.shop);
    const setup = (a: Use, b: Use): number => timing.setupTime(machine, a.task, b.task);
    const hasSetups = model.shop.resources[machine].setups !== NONE;
    const detours = new Map(
      hasSetups
        ? uses.map((a) => [
            a,
            Math.min(...uses.map((next) => (next === a ? Infinity : setup(a, next) + next.duration))),
          ])
        : [],
    );
    this.gap = (a, b) => (hasSetups ? Math.min(setup(a, b), detours.get(a) as number) : 0);
  }

  addOrders(): void {
    const { model, uses } = this;
    const { part } = model;
    const isFree = ({ task }: Use): boolean => part === null || part.isFree[task] === 1;
    const kept = uses
      .filter((use) => !isFree(use))
      .sort((a, b) => (part ? part.starts[a.task] - part.starts[b.task] : 0));
    for (let k = 1; k < kept.length; k++) model.follow(kept[k - 1].task, kept[k].task, this.gap(kept[k - 1], kept[k]));
    uses.forEach((use, a) => {
      if (!isFree(use)) return;
      uses.forEach((other, b) => (isFree(other) ? b > a : !part?.isWindow) && this.addPair(a, b));
      if (!part?.isWindow) return;
      const next = kept.findIndex(({ task }) => part.starts[task] > part.starts[use.task]);
      const [before, after] = [kept.at(next < 0 ? -1 : next === 0 ? kept.length : next - 1), kept[next]];
      if (before) model.follow(before.task, use.task, this.gap(before, use), [use.units, 1]);
      if (after) model.follow(use.task, after.task, this.gap(use, after), [use.units, 1]);
    });
  }

  /** Gives the views of the setup times. */
  addSetups(): number[] {
    const { model, machine, uses } = this;
    const [timing, count] = [timingOf(model.shop), uses.length];
    const precedes = Array.from(
      { length: count * count },
      (_, at) => this.orders.get(at) ?? this.keptOrder(Math.floor(at / count), at % count),
    );
    const adjoins: Literal[] = [];
    const times = uses.map((use, b) => {
      const setups = [NONE, ...uses.map(({ task }) => task)].map((task, a) =>
        a - 1 === b || precedes[(a - 1) * count + b] === FALSE ? 0 : timing.setupTime(machine, task, use.task),
      );
      const time = model.amount(Math.max(...setups));
      setups.forEach((setup, k) => {
        if (setup === 0) return;
        const literal = (adjoins[k * count + b] = [model.amount(1), 1] as Literal);
        model.solver.addClause([negation(literal), [time, setup]]);
        if (k > 0) model.follow(uses[k - 1].task, use.task, setup, literal);
      });
      return time;
    });
    const chain = new SetupChain(
      timing,
      machine,
      uses,
      (a, b) => precedes[a * count + b],
      (a, b) => adjoins[(a + 1) * count + b] ?? FALSE,
    );
    model.solver.addPropagator(chain, chain.watched);
    return times;
  }

  /** The order of a pair that has no literal: it is as it was, wherever the one that is free is on this machine. */
  private keptOrder(a: number, b: number): Literal {
    const { uses, model } = this;
    if (!model.part || model.part.starts[uses[a].task] >= model.part.starts[uses[b].task]) return FALSE;
    return [uses[a].units === TRUE[0] ? uses[b].units : uses[a].units, 1];
  }

  private addPair(a: number, b: number): void {
    const { model, machine, uses } = this;
    const present: Literal[] = [
      [uses[a].units, 1],
      [uses[b].units, 1],
    ];
    const isSure = uses[a].units === TRUE[0] && uses[b].units === TRUE[0];
    const isOn = ({ modes }: Placement, t: number): boolean =>
      isSure || unitsOf(model.shop.tasks[t].modes[modes[t]].holds, machine) > 0;
    const order = (first: number, second: number): Literal =>
      model.choice(
        (placement) =>
          placement.starts[first] < placement.starts[second] && isOn(placement, first) && isOn(placement, second),
      );
    const forward = order(uses[a].task, uses[b].task);
    const backward = isSure ? negation(forward) : order(uses[b].task, uses[a].task);
    if (!isSure) {
      model.solver.addClause([forward, backward, ...present.map(negation)]);
      model.solver.addClause([negation(forward), negation(backward)]);
      for (const literal of [forward, backward])
        for (const needed of present) model.solver.addClause([negation(literal), needed]);
    }
    model.follow(uses[a].task, uses[b].task, this.gap(uses[a], uses[b]), forward);
    model.follow(uses[b].task, uses[a].task, this.gap(uses[b], uses[a]), backward);
    this.orders.set(a * uses.length + b, forward).set(b * uses.length + a, backward);
  }
}
