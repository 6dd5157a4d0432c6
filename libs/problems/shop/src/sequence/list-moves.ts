// Random edits of a task list. Most act where a costly job waits: on an arc of its critical path (van Laarhoven, Aarts and
// Lenstra 1992; for tardiness, Kreipl 2000).
import type { Random } from '@nint/numerics';
import { NEVER, NONE } from '../shop';
import { CAUSE, END, type ListSchedule, RESOURCE, START, VIOLATION } from './list-schedule';
import type { TaskList } from './task-list';

/** The chances that a move begins at a critical arc, and that the walk back along a critical path goes on. */
const CRITICAL_SHARE = 0.6;
const WALK_ON = 0.85;
/** The chance that a task passes one more neighbour, and the most that it passes to join its family. */
const PASS_ON = 0.5;
const FAMILY_REACH = 12;
/** How often each move is drawn, as running totals. */
const MODE = 0.25;
const FAMILY = 0.45;
const BATCH = 0.55;
const JOB = 0.6;
/** Where tasks can be held back, the part of the moves that change a hold. */
const HOLD_SHARE = 0.15;
/** A costly job, or a task that breaks a rule, is looked for so often. */
const TRIES = 12;

export class ListMoves {
  /** Tasks that broke a rule when the list was last sorted. */
  violators: number[] = [];
  private readonly list: TaskList;
  /** The tasks that are not frozen. The others keep the front of the list. */
  readonly movable: Int32Array;
  private readonly firstRank: number;
  private readonly hasHolds: boolean;
  private readonly jobTasks: number[][];
  private readonly batch: number[] = [];

  constructor(
    private readonly schedule: ListSchedule,
    private readonly random: Random,
  ) {
    const { tasks, jobs, precedences } = schedule.shop;
    this.list = schedule.list;
    this.movable = schedule.network.order.filter((t) => !tasks[t].isFrozen);
    this.firstRank = tasks.length - this.movable.length;
    this.hasHolds = tasks.some(({ published }) => published) || precedences.some(({ maxLag }) => maxLag < NEVER);
    this.jobTasks = jobs.map(() => []);
    for (const t of this.movable) this.jobTasks[tasks[t].job].push(t);
  }

  /** Edits the list. It may leave it as it is. */
  draw(): void {
    const { random, schedule } = this;
    let t = random.next() < CRITICAL_SHARE ? this.criticalTask() : NONE;
    let step = -1;
    const resource = t === NONE ? NONE : schedule.field(t, RESOURCE);
    if (t === NONE) [t, step] = [random.pick(this.movable), random.bits() & 1 ? 1 : -1];
    else if (resource !== NONE && schedule.field(t, CAUSE) !== NONE && random.bits() & 1)
      [t, step] = [schedule.field(t, CAUSE), 1];
    if (schedule.shop.tasks[t].isFrozen) return;
    if (this.hasHolds && random.next() < HOLD_SHARE) return this.changeHold(t);
    const { chains } = this.list;
    let link = resource === NONE ? t * chains.width + random.below(chains.width) : chains.linkOf(t, resource);
    if (link === NONE || chains.resource[link] === NONE) link = t * chains.width;
    const kind = random.next();
    const hasFamily = schedule.shop.tasks[t].family !== NONE;
    if (kind < MODE && schedule.network.modes[t].length > 1) this.changeMode(t);
    else if (chains.resource[link] === NONE) return;
    else if (kind >= MODE && kind < FAMILY && hasFamily) this.joinFamily(link, step);
    else if (kind >= FAMILY && kind < BATCH && hasFamily) this.moveBatch(link, step);
    else if (kind >= BATCH && kind < JOB) this.shiftJob(t, step);
    else this.pass(link, step);
  }

  /** Holds back each predecessor that ends too long before a task starts. */
  closeLags(t: number): void {
    const { schedule, list } = this;
    const { first, task, maxLag } = schedule.network.predecessors;
    for (let arc = first[t]; arc < first[t + 1]; arc++) {
      const [before, end] = [task[arc], schedule.field(t, START) - maxLag[arc]];
      if (end <= schedule.field(before, END) || schedule.network.latestStart[before] < NEVER) continue;
      const option = list.option[before];
      list.edit(before, list.rank[before], option, schedule.timing.startToEndBy(option, end - 1) + 1);
    }
  }

  /** A task on the critical path of something that costs, if possible one that waits for a resource. */
  private criticalTask(): number {
    const { schedule, random } = this;
    let t = this.costlyTask();
    for (let found = t; t !== NONE; t = schedule.field(t, CAUSE)) {
      if (schedule.shop.tasks[t].isFrozen) return found;
      if (schedule.field(t, RESOURCE) !== NONE || schedule.network.modes[t].length > 1) {
        found = t;
        if (random.next() > WALK_ON) return t;
      }
      if (schedule.field(t, CAUSE) === NONE) return random.bits() & 1 ? found : t;
    }
    return NONE;
  }

  private costlyTask(): number {
    const { schedule, random, violators } = this;
    for (let k = 0; k < TRIES && schedule.violation > 0 && violators.length > 0; k++) {
      const t = random.pick(violators);
      if (schedule.field(t, VIOLATION) > 0) return t;
    }
    const { jobs, weights } = schedule.shop;
    for (let k = 0; k < TRIES; k++) {
      const job = random.below(jobs.length + 1);
      if (job < jobs.length && schedule.costOfJob(job) > 0) return schedule.lastOf(job);
      if (job === jobs.length) break;
    }
    return weights.makespan > 0 ? schedule.lastOfAll() : NONE;
  }

  private neighbour(link: number, step: number): number {
    return step > 0 ? this.list.chains.next[link] : this.list.chains.previous[link];
  }

  private familyAt(link: number): number {
    return link === NONE ? NONE : this.schedule.shop.tasks[this.list.chains.owner[link]].family;
  }

  private pass(link: number, step: number): void {
    const { chains, rank } = this.list;
    // A crew serves several tasks at once, so a task must pass more of them to gain anything.
    const stop = (1 - PASS_ON) / Math.min(4, chains.capacity[chains.resource[link]]);
    let passed = this.neighbour(link, step);
    if (passed === NONE) return;
    while (this.neighbour(passed, step) !== NONE && this.random.next() > stop) passed = this.neighbour(passed, step);
    this.moveTo(chains.owner[link], rank[chains.owner[passed]]);
  }

  /** Moves a task to the near end of the next run of its family, which saves a setup. */
  private joinFamily(link: number, step: number): void {
    const { chains, rank } = this.list;
    const family = this.familyAt(link);
    for (let passed = this.neighbour(link, step), k = 0; passed !== NONE && k < FAMILY_REACH; k++) {
      const next = this.neighbour(passed, step);
      if (this.familyAt(passed) !== family && this.familyAt(next) === family)
        return this.moveTo(chains.owner[link], rank[chains.owner[passed]]);
      passed = next;
    }
    this.pass(link, step);
  }

  /** Moves a run of one family past the next run of another. */
  private moveBatch(link: number, step: number): void {
    const { batch } = this;
    const { chains, rank } = this.list;
    const family = this.familyAt(link);
    let at = link;
    while (this.familyAt(this.neighbour(at, -step)) === family) at = this.neighbour(at, -step);
    for (batch.length = 0; this.familyAt(at) === family; at = this.neighbour(at, step)) batch.push(chains.owner[at]);
    if (at === NONE || batch.length > FAMILY_REACH) return;
    while (this.familyAt(at) !== NONE && this.familyAt(this.neighbour(at, step)) === this.familyAt(at))
      at = this.neighbour(at, step);
    const passed = chains.owner[at];
    for (let k = batch.length - 1; k >= 0; k--)
      if (step * (rank[passed] - rank[batch[k]]) > 0) this.moveTo(batch[k], rank[passed]);
  }

  /** Moves the tasks of a job by the same distance in the list. */
  private shiftJob(t: number, step: number): void {
    const { list, random, schedule } = this;
    const tasks = this.jobTasks[schedule.shop.tasks[t].job];
    if (tasks.length > 2 * FAMILY_REACH) return;
    const distance = step * Math.ceil(random.scaleBetween(1, list.count / 2));
    for (let k = 0; k < tasks.length; k++) {
      const moved = tasks[step < 0 ? k : tasks.length - 1 - k];
      this.moveTo(moved, this.withinPrecedences(moved, list.rank[moved] + distance));
    }
  }

  /** Another mode, at a place near the time at which the task could start. Half the time, a task there takes its old one. */
  private changeMode(t: number): void {
    const { list, random, schedule } = this;
    const { chains } = list;
    const { firstOption } = schedule.timing;
    const option = firstOption[t] + random.pick(schedule.network.modes[t]);
    const [left, from] = [chains.resource[t * chains.width], list.rank[t]];
    const distance = random.bits() & 1 ? 0 : random.between(-2, 1) * schedule.shop.resources.length;
    list.edit(t, this.withinPrecedences(t, from + Math.round(distance)), option, this.holdAfterMove(t));
    const link = t * chains.width;
    if (chains.resource[link] === NONE || random.bits() & 1) {
      if (schedule.shop.budgets.length > 0 && random.bits() & 1) {
        const other = random.pick(this.movable);
        list.edit(
          other,
          list.rank[other],
          firstOption[other] + random.pick(schedule.network.modes[other]),
          list.notBefore[other],
        );
      }
      return;
    }
    const beside = this.neighbour(link, random.bits() & 1 ? 1 : -1);
    if (beside === NONE) return;
    const other = chains.owner[beside];
    for (const mode of schedule.network.modes[other]) {
      if (
        chains.optionResource[(firstOption[other] + mode) * chains.width] !== left ||
        list.rank[other] < this.firstRank
      )
        continue;
      return list.edit(
        other,
        this.withinPrecedences(other, from),
        firstOption[other] + mode,
        this.holdAfterMove(other),
      );
    }
  }

  /** Lets a task start as early as it can, or sends it back to its published start and mode. */
  private changeHold(t: number): void {
    const { list, schedule } = this;
    const { published } = schedule.shop.tasks[t];
    const returns =
      published &&
      schedule.network.modes[t].includes(published.mode) &&
      (list.notBefore[t] !== published.start || schedule.field(t, START) !== published.start);
    if (!returns) return list.edit(t, list.rank[t], list.option[t], 0);
    let rank = list.rank[t];
    while (rank > 0 && schedule.field(list.order[rank - 1], START) >= published.start) rank--;
    while (rank + 1 < list.count && schedule.field(list.order[rank + 1], START) < published.start) rank++;
    list.edit(t, this.withinPrecedences(t, rank), schedule.timing.firstOption[t] + published.mode, published.start);
  }

  /** A task that moves is no longer held back, and nor are the predecessors that were held back for it. */
  private holdAfterMove(t: number): number {
    if (!this.hasHolds) return 0;
    const { list, schedule } = this;
    const { first, task, maxLag } = schedule.network.predecessors;
    for (let arc = first[t]; arc < first[t + 1]; arc++) {
      const before = task[arc];
      if (maxLag[arc] < NEVER && list.notBefore[before] > 0)
        list.edit(before, list.rank[before], list.option[before], this.holdAfterMove(before));
    }
    return 0;
  }

  private withinPrecedences(t: number, wanted: number): number {
    const { rank, count } = this.list;
    const { predecessors, successors } = this.schedule.network;
    let to = Math.max(this.firstRank, Math.min(count - 1, wanted));
    for (let arc = predecessors.first[t]; arc < predecessors.first[t + 1]; arc++)
      to = Math.max(to, rank[predecessors.task[arc]] + 1);
    for (let arc = successors.first[t]; arc < successors.first[t + 1]; arc++)
      to = Math.min(to, rank[successors.task[arc]] - 1);
    return to;
  }

  /** Moves a task to a rank. Predecessors or successors that lie on the way go along. */
  private moveTo(t: number, wanted: number, depth = 0): void {
    const { list, schedule } = this;
    const step = wanted > list.rank[t] ? 1 : -1;
    const { first, task } = step > 0 ? schedule.network.successors : schedule.network.predecessors;
    const anchor = list.order[Math.max(this.firstRank, wanted)];
    for (let arc = first[t]; arc < first[t + 1] && depth < FAMILY_REACH; arc++)
      if (step * (list.rank[anchor] - list.rank[task[arc]]) > 0) this.moveTo(task[arc], list.rank[anchor], depth + 1);
    list.edit(t, this.withinPrecedences(t, list.rank[anchor]), list.option[t], this.holdAfterMove(t));
  }
}
