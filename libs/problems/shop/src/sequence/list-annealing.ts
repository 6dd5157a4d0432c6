// Simulated annealing of a task list (Kirkpatrick, Gelatt and Vecchi 1983), for a shop with any of the rules.
// Precedences, capacities, calendars and setups hold by construction. Deadlines, pins, greatest lags and budgets move into
// the objective, under a weight that rises for as long as they are broken.
import type { Work } from '@nint/problems/common';
import { sortedBy } from '../network';
import { newPlacement, type SearchContext } from '../search-context';
import { NEVER, type Placement, type Shop } from '../shop';
import { ApparentCost, USUAL_PARAMETERS, varied } from './apparent-cost';
import { Dispatcher } from './dispatcher';
import { fillGaps } from './gap-filling';
import { ListMoves } from './list-moves';
import { ListSchedule, START, VIOLATION } from './list-schedule';

/** The dispatching rule is tuned for this part of the time, or for so many schedules. */
const TUNING_SHARE = 0.2;
const TUNING_SCHEDULES = 400;
/** The first cooling takes so many moves for each task, and each later one twice as many, while the time lasts. */
const FIRST_MOVES_PER_TASK = 2000;
/** The part of the worsening moves that is accepted, at the start of a cooling and at its end. */
const ACCEPTANCE = { first: 0.15, last: 0.003 };
/** With fewer moves for each task than this, a cooling starts colder in proportion. */
const AMPLE_MOVES_PER_TASK = 5000;
/** A move is given up once its cost so far is this many temperatures past what would be accepted. */
const GIVE_UP = 10;
/** The factor on the weight after each batch of moves that ends with a rule broken. */
export const WEIGHT_RISE = 1.1;
/** After a move, predecessors are held back for their greatest lags in at most so many rounds. */
const LAG_ROUNDS = 6;
const BATCH = 200;
/** Counted operations for each task that is timed. */
const VISIT_COST = 40;

export class ListAnnealing {
  /** The weight of the violation. */
  weight = 1;
  readonly schedule: ListSchedule;
  private readonly moves: ListMoves;
  private readonly best: Placement;
  private bestCost = Infinity;
  private isOffered = true;
  private nextOffer = 0;
  private temperature = 1;
  /** The least weight, and the least rise that counts as a worsening. */
  private readonly unit: number;
  private readonly hasLags: boolean;

  constructor(
    private readonly shop: Shop,
    private readonly context: SearchContext,
  ) {
    this.schedule = new ListSchedule(shop);
    this.moves = new ListMoves(this.schedule, context.random);
    this.hasLags = shop.precedences.some(({ maxLag }) => maxLag < NEVER);
    this.best = newPlacement(shop.tasks.length);
    this.unit = Math.min(1, ...Object.values(shop.weights).filter((weight) => weight > 0));
    this.weight = 10 * Math.max(1, ...Object.values(shop.weights));
  }

  /** Builds schedules by dispatching, from the running schedule and from a user's start, and loads the best. */
  *construct(start: Placement | null, time: number): Work {
    const { schedule, shop } = this;
    const { random, clock } = this.context;
    const [dispatcher, rules] = [new Dispatcher(schedule), new ApparentCost(shop, random)];
    const [chosen, end] = [newPlacement(shop.tasks.length), clock.now() + time];
    let [least, parameters, leastOfRule] = [Infinity, USUAL_PARAMETERS, Infinity];
    const consider = (): number => {
      this.closeAllLags();
      this.note();
      this.flush(false);
      if (this.value() < least) {
        least = this.value();
        schedule.save(chosen);
      }
      return this.value();
    };
    for (let k = 0; k === 0 || (k < TUNING_SCHEDULES && clock.now() < end); k++) {
      const trial = k === 0 ? parameters : varied(parameters, random);
      dispatcher.run(rules.rule(trial));
      for (const loadOther of k === 0 ? this.otherStarts(start) : []) {
        consider();
        loadOther();
      }
      if (consider() < leastOfRule) [parameters, leastOfRule] = [trial, this.value()];
      yield 'worked';
    }
    this.temperature = this.unit * rules.meanDuration;
    this.load(chosen);
    this.flush(true);
  }

  *run(start: Placement | null): Work {
    const { clock, timeBudget } = this.context;
    const end = clock.now() + timeBudget;
    yield* this.construct(start, TUNING_SHARE * timeBudget);
    for (let moves = FIRST_MOVES_PER_TASK * this.moves.movable.length; moves > 0; moves *= 2) {
      yield* this.cool(moves, end > clock.now() ? end - clock.now() : timeBudget);
      const incumbent = this.context.incumbent();
      if (incumbent) this.load(incumbent);
    }
  }

  /** One cooling, which ends after some moves or some time. The temperature follows a falling rate of acceptance. */
  private *cool(moves: number, time: number): Work {
    const { schedule, context } = this;
    const began = context.clock.now();
    for (let made = 0, progress = 0, sortedAt = 0; progress < 1;) {
      const expected = (made + BATCH) / Math.max(progress, 1e-3);
      const first = Math.max(
        ACCEPTANCE.last,
        ACCEPTANCE.first * Math.min(1, expected / schedule.list.count / AMPLE_MOVES_PER_TASK),
      );
      const acceptance = first * (ACCEPTANCE.last / first) ** progress;
      for (let k = 0; k < BATCH; k++) this.step(acceptance);
      made += BATCH;
      this.weight =
        schedule.violation > 0
          ? Math.min(NEVER, this.weight * WEIGHT_RISE)
          : Math.max(this.unit, this.weight / WEIGHT_RISE);
      if (made - sortedAt >= schedule.list.count / 2) {
        sortedAt = made;
        this.resort();
      }
      this.flush(false);
      progress = Math.max(made / moves, (context.clock.now() - began) / time);
      yield 'worked';
    }
    this.flush(true);
  }

  private step(acceptance: number): void {
    const { schedule, moves, weight } = this;
    const before = this.value();
    const limit = before - this.temperature * Math.log(1 - this.context.random.next());
    moves.draw();
    const giveUp = limit + GIVE_UP * this.temperature;
    let isWhole = schedule.update(this.hasLags ? 0 : weight, schedule.violation > 0 ? Infinity : giveUp);
    for (let round = 0; isWhole && round < LAG_ROUNDS && schedule.overdue.length > 0; round++) {
      for (const t of schedule.overdue) moves.closeLags(t);
      isWhole = schedule.update(0, Infinity);
    }
    const isAccepted = isWhole && this.value() <= limit;
    if (!isWhole || this.value() > before + 1e-6 * this.unit)
      this.temperature = Math.min(
        NEVER,
        Math.max(1e-3 * this.unit, this.temperature * (1 + 0.02 * (isAccepted ? acceptance - 1 : acceptance))),
      );
    schedule.close(isAccepted);
    if (isAccepted) this.note();
  }

  private value(): number {
    return this.schedule.cost + this.weight * this.schedule.violation;
  }

  private note(): void {
    const { schedule } = this;
    if (schedule.violation > 0 || schedule.cost >= this.bestCost - 1e-6 * this.unit) return;
    this.bestCost = schedule.cost;
    this.isOffered = false;
    schedule.save(this.best);
  }

  /** To verify a large schedule takes a while, so offers are spaced out to a twentieth of the time. */
  private flush(isUrgent: boolean): void {
    const { context, schedule } = this;
    const now = context.clock.now();
    context.clock.spend(VISIT_COST * (schedule.visits + BATCH));
    schedule.visits = 0;
    if (this.isOffered || this.bestCost >= context.bestCost() || (!isUrgent && now < this.nextOffer)) return;
    context.offer(this.best);
    this.isOffered = true;
    this.nextOffer = now + 20 * (context.clock.now() - now);
  }

  /** Ways to load the list other than by dispatching. Each begins from the modes that the schedule has. */
  private otherStarts(start: Placement | null): (() => void)[] {
    const { schedule, shop } = this;
    const dispatched = newPlacement(shop.tasks.length);
    schedule.save(dispatched);
    const ways = start ? [() => this.load(start)] : [];
    if (shop.tasks.some(({ published }) => published)) {
      ways.push(() => fillGaps(schedule));
      const slots = shop.tasks.map(
        ({ published }, t) => published ?? { start: dispatched.starts[t], mode: dispatched.modes[t] },
      );
      ways.push(() =>
        this.load({
          starts: Int32Array.from(slots, ({ start }) => start),
          modes: Int32Array.from(slots, ({ mode }) => mode),
        }),
      );
    }
    if (this.hasLags) {
      // Job after job, no other job comes between two tasks, so that their greatest lags can be kept.
      const firstStarts = new Float64Array(shop.jobs.length).fill(NEVER);
      shop.tasks.forEach(
        ({ job }, t) => (firstStarts[job] = Math.min(firstStarts[job], dispatched.starts[t] + job / shop.jobs.length)),
      );
      ways.push(() =>
        this.loadList(
          Float64Array.from(shop.tasks, ({ job }) => firstStarts[job]),
          dispatched.modes,
          () => 0,
        ),
      );
    }
    return ways;
  }

  /** A task is held at its start only where that may matter: at its published start, or for a greatest lag. */
  private load({ starts, modes }: Placement): void {
    const { successors } = this.schedule.network;
    const isHeld = (t: number): boolean =>
      this.shop.tasks[t].published?.start === starts[t] ||
      (this.hasLags &&
        successors.maxLag.subarray(successors.first[t], successors.first[t + 1]).some((lag) => lag < NEVER));
    this.loadList(Float64Array.from(starts), modes, (t) => (isHeld(t) ? starts[t] : 0));
  }

  /** The keys are mended where they would break a precedence or put a task among the frozen ones. */
  private loadList(keys: Float64Array, modes: Int32Array, notBefore: (t: number) => number): void {
    const { schedule } = this;
    const { network, timing } = schedule;
    const { first, task } = network.predecessors;
    for (const t of network.order) {
      const isFixed = network.latestStart[t] < NEVER;
      keys[t] = isFixed ? network.earliestStart[t] : Math.max(keys[t], this.shop.frozenBefore);
      for (let arc = first[t]; arc < first[t + 1]; arc++) keys[t] = Math.max(keys[t], keys[task[arc]]);
    }
    schedule.clear();
    sortedBy(network, keys).forEach((t, rank) => {
      const mode = network.modes[t].includes(modes[t]) ? modes[t] : network.modes[t][0];
      schedule.append(t, rank, timing.firstOption[t] + mode, notBefore(t));
    });
    schedule.complete();
    this.findViolators();
  }

  private closeAllLags(): void {
    const { schedule, moves } = this;
    for (let round = 0; this.hasLags && round < schedule.list.count && schedule.violation > 0; round++) {
      const before = schedule.violation;
      for (const t of moves.movable.toReversed()) moves.closeLags(t);
      if (schedule.list.touched.length === 0) return;
      schedule.update(0, Infinity);
      schedule.close(true);
      if (round > 8 * LAG_ROUNDS && schedule.violation >= before) return;
    }
  }

  /** Sorts the list by start, so that near in the list stays near in time. No task starts later for it. */
  private resort(): void {
    const { schedule } = this;
    const { order, option, notBefore } = schedule.list;
    const sorted = Array.from(order).sort((a, b) => schedule.field(a, START) - schedule.field(b, START));
    schedule.clear();
    sorted.forEach((t, rank) => schedule.append(t, rank, option[t], notBefore[t]));
    schedule.complete();
    this.findViolators();
    this.note();
  }

  private findViolators(): void {
    const { schedule, moves } = this;
    moves.violators =
      schedule.violation > 0 ? Array.from(moves.movable).filter((t) => schedule.field(t, VIOLATION) > 0) : [];
  }
}
