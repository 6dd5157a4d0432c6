// The earliest schedule of a task list under calendars, setups and crews, and its cost. After an edit, only the tasks
// that the change reaches are timed again. Deadlines, pins, greatest lags and budgets are measured as a violation.
import { type Network, networkOf } from '../network';
import { jobCost } from '../objective';
import { type Mode, NEVER, NONE, type Placement, type Shop } from '../shop';
import { type Timing, timingOf } from '../timing';
import { Journal } from './journal';
import { TaskList } from './task-list';

/** The fields of a task's record. CAUSE is the task for which it waits, and RESOURCE what that one holds, or NONE. */
export const [START, END, CAUSE, RESOURCE, VIOLATION, OPTION, FIELDS] = [0, 1, 2, 3, 4, 5, 8];

export class ListSchedule {
  readonly list: TaskList;
  readonly network: Network;
  readonly timing: Timing;
  readonly records: Int32Array;
  /** The tasks of each job that no other task of it follows. */
  readonly jobSinks: number[][];
  /** The tasks that start too long after a predecessor, among those that the last `update` timed. */
  readonly overdue: number[] = [];
  /** The tasks that were timed, as a measure of work. */
  visits = 0;
  private readonly modes: Mode[];
  private readonly jobOf: Int32Array;
  private readonly publishedStart: Int32Array;
  private readonly publishedOption: Int32Array;
  private readonly optionCost: Float64Array;
  private readonly hasSetups: Uint8Array;
  /** The cost of each task, of each job and of the makespan, and then what is spent of each budget. */
  private readonly amounts: Journal<Float64Array>;
  private readonly recordJournal: Journal<Int32Array>;
  private readonly stepJournal: Journal<Int32Array>;
  /** One bit for each rank whose task must be timed. */
  private readonly pending: Int32Array;
  cost = 0;
  violation = 0;
  private keptCost = 0;
  private keptViolation = 0;

  constructor(readonly shop: Shop) {
    const { tasks, jobs, budgets, resources, weights } = shop;
    this.list = new TaskList(shop);
    this.network = networkOf(shop);
    this.timing = timingOf(shop);
    this.modes = tasks.flatMap(({ modes }) => modes);
    this.jobOf = Int32Array.from(tasks, ({ job }) => job);
    this.publishedStart = Int32Array.from(tasks, ({ published }) => published?.start ?? NONE);
    this.publishedOption = Int32Array.from(
      tasks,
      ({ published }, t) => this.timing.firstOption[t] + (published?.mode ?? 0),
    );
    this.optionCost = Float64Array.from(this.modes, ({ cost }) => weights.modeCost * cost);
    this.hasSetups = Uint8Array.from(resources, ({ setups }) => Number(setups !== NONE));
    this.records = new Int32Array(FIELDS * tasks.length);
    this.recordJournal = new Journal(this.records);
    this.stepJournal = new Journal(this.list.chains.steps);
    this.amounts = new Journal(new Float64Array(tasks.length + jobs.length + 1 + budgets.length));
    this.pending = new Int32Array((tasks.length >> 5) + 1);
    const { first, task } = this.network.successors;
    this.jobSinks = jobs.map(() => []);
    tasks.forEach(({ job }, t) => {
      if (!task.subarray(first[t], first[t + 1]).some((s) => tasks[s].job === job)) this.jobSinks[job].push(t);
    });
  }

  field(t: number, field: number): number {
    return this.records[FIELDS * t + field];
  }

  costOfJob(job: number): number {
    return this.amounts.values[this.list.count + job];
  }

  /** The task of a job that ends last. */
  lastOf(job: number): number {
    const sinks = this.jobSinks[job];
    let last = sinks[0];
    for (let k = 1; k < sinks.length; k++) if (this.field(sinks[k], END) > this.field(last, END)) last = sinks[k];
    return last;
  }

  lastOfAll(): number {
    let last = this.lastOf(0);
    for (let job = 1; job < this.jobSinks.length; job++) {
      const t = this.lastOf(job);
      if (this.field(t, END) > this.field(last, END)) last = t;
    }
    return last;
  }

  /** Begins a new list. `append` then adds every task, and `complete` ends it. */
  clear(): void {
    this.list.clear();
    this.amounts.values.fill(0);
    this.records.fill(0);
    for (let t = 0; t < this.list.count; t++) this.records[FIELDS * t + OPTION] = NONE;
    this.cost = this.violation = 0;
  }

  append(t: number, rank: number, option: number, notBefore: number): void {
    this.list.append(t, rank, option, notBefore);
    this.time(t, false);
    this.close(true);
  }

  complete(): void {
    for (let job = 0; job < this.jobSinks.length; job++) this.chargeJob(job);
    this.chargeMakespan();
    this.close(true);
  }

  /** Times what the list's edits have changed. It gives up, with false, once cost + weight · violation passes a limit. */
  update(weight: number, limit: number): boolean {
    const { pending, list } = this;
    let word = pending.length;
    for (const t of list.touched) word = Math.min(word, this.mark(t));
    list.touched.length = this.overdue.length = 0;
    for (; word < pending.length; word++) {
      if (pending[word] === 0) continue;
      while (pending[word] !== 0) {
        const bit = pending[word] & -pending[word];
        pending[word] ^= bit;
        this.time(list.order[(word << 5) + 31 - Math.clz32(bit)], true);
      }
      if (this.cost + weight * this.violation <= limit) continue;
      pending.fill(0);
      return false;
    }
    this.chargeMakespan();
    return true;
  }

  /** Keeps all since the last call, or takes it back. */
  close(isKept: boolean): void {
    this.recordJournal.close(isKept);
    this.stepJournal.close(isKept);
    this.amounts.close(isKept);
    if (isKept) {
      this.list.keep();
      this.keptCost = this.cost;
      this.keptViolation = this.violation;
    } else {
      this.list.undo();
      this.cost = this.keptCost;
      this.violation = this.keptViolation;
    }
  }

  save({ starts, modes }: Placement): void {
    for (let t = 0; t < starts.length; t++) {
      starts[t] = this.field(t, START);
      modes[t] = this.list.option[t] - this.timing.firstOption[t];
    }
  }

  private mark(t: number): number {
    const rank = this.list.rank[t];
    this.pending[rank >> 5] |= 1 << (rank & 31);
    return rank >> 5;
  }

  /** Starts a task as early as it can. With `spreads`, the tasks that depend on a change are marked. */
  private time(t: number, spreads: boolean): void {
    const { records, network, timing, list, recordJournal: journal } = this;
    const { chains } = list;
    const { first, task, minLag, maxLag } = network.predecessors;
    const option = list.option[t];
    let ready = Math.max(network.earliestStart[t], list.notBefore[t]);
    let [cause, waitedFor, setups, latest] = [NONE, NONE, 0, NEVER];
    for (let arc = first[t]; arc < first[t + 1]; arc++) {
      const end = records[FIELDS * task[arc] + END];
      latest = Math.min(latest, end + maxLag[arc]);
      if (end + minLag[arc] < ready) continue;
      ready = end + minLag[arc];
      cause = task[arc];
    }
    const links = t * chains.width;
    for (let k = 0; k < chains.width && chains.resource[links + k] !== NONE; k++) {
      const resource = chains.resource[links + k];
      const previous = chains.previous[links + k];
      let blocker = previous === NONE ? NONE : chains.owner[previous];
      let free = blocker === NONE ? 0 : records[FIELDS * blocker + END];
      if (this.hasSetups[resource] === 1) {
        const setup = timing.setupTime(resource, blocker, t);
        setups += setup;
        free = timing.readyAfter(resource, free, setup, t);
      } else if (blocker !== NONE && chains.capacity[resource] > 1) {
        free = chains.freeFrom(previous, chains.optionUnits[option * chains.width + k]);
        blocker = chains.blocker;
      }
      if (free <= ready) continue;
      ready = free;
      cause = blocker;
      waitedFor = resource;
    }
    const start = timing.startFrom(option, Math.min(ready, NEVER));
    const end = Math.min(NEVER, timing.endOf(option, start));
    const at = FIELDS * t;
    const hasMoved = end !== records[at + END];
    const violation = Math.min(
      NEVER,
      Math.max(0, end - network.latestEnd[t]) + Math.max(0, start - Math.min(latest, network.latestStart[t])),
    );
    const isChanged =
      this.publishedStart[t] !== NONE && (start !== this.publishedStart[t] || option !== this.publishedOption[t]);
    const { weights } = this.shop;
    if (start > latest) this.overdue.push(t);
    if (option !== records[at + OPTION]) this.respend(records[at + OPTION], option);
    this.violation += violation - records[at + VIOLATION];
    this.charge(t, this.optionCost[option] + weights.setupTime * setups + (isChanged ? weights.change : 0));
    journal.set(at + START, start);
    journal.set(at + END, end);
    journal.set(at + CAUSE, cause);
    journal.set(at + RESOURCE, waitedFor);
    journal.set(at + VIOLATION, violation);
    journal.set(at + OPTION, option);
    this.visits++;
    for (let k = 0; k < chains.width && chains.resource[links + k] !== NONE; k++) {
      const link = links + k;
      const isCrew = chains.capacity[chains.resource[link]] > 1;
      const differs = isCrew ? this.restep(link, chains.optionUnits[option * chains.width + k], start, end) : hasMoved;
      if (spreads && differs && chains.next[link] !== NONE) this.mark(chains.owner[chains.next[link]]);
    }
    if (!spreads || !hasMoved) return;
    const { successors } = network;
    let isSink = true;
    for (let arc = successors.first[t]; arc < successors.first[t + 1]; arc++) {
      this.mark(successors.task[arc]);
      if (this.jobOf[successors.task[arc]] === this.jobOf[t]) isSink = false;
    }
    if (isSink) this.chargeJob(this.jobOf[t]);
  }

  private restep(link: number, units: number, start: number, end: number): boolean {
    const { chains } = this.list;
    if (!chains.draftSteps(link, units, start, end)) return false;
    const at = link * chains.stride;
    for (let k = 0; k < Math.max(1, chains.steps[at]); k++) this.stepJournal.note(at + k);
    chains.keepDraft(link);
    return true;
  }

  private respend(from: number, to: number): void {
    if (from !== NONE) for (const { of, units } of this.modes[from].spends) this.spend(of, -units);
    for (const { of, units } of this.modes[to].spends) this.spend(of, units);
  }

  private spend(budget: number, units: number): void {
    const { budgets } = this.shop;
    const place = this.amounts.values.length - budgets.length + budget;
    const excess = this.amounts.values[place] - budgets[budget].limit;
    this.violation += Math.max(0, excess + units) - Math.max(0, excess);
    this.amounts.set(place, this.amounts.values[place] + units);
  }

  private chargeJob(job: number): void {
    const { weights, jobs } = this.shop;
    this.charge(this.list.count + job, jobCost(weights, jobs[job], this.field(this.lastOf(job), END)));
  }

  private chargeMakespan(): void {
    const { weights, jobs } = this.shop;
    if (weights.makespan > 0)
      this.charge(this.list.count + jobs.length, weights.makespan * this.field(this.lastOfAll(), END));
  }

  private charge(place: number, cost: number): void {
    this.cost += cost - this.amounts.values[place];
    this.amounts.set(place, cost);
  }
}
