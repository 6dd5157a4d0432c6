// A genetic algorithm on activity lists (Hartmann 1998, 2001), with two-point crossover and forward-backward improvement.
// A child competes only with the parent that it is nearer to (deterministic crowding, Mahfoud 1992), which keeps the
// population varied. The population shrinks as the time runs out. Overspent budgets count under a weight that rises.
import type { Work } from '@nint/problems/common';
import { type Network, networkOf, sortedBy } from '../network';
import { newPlacement, type SearchContext } from '../search-context';
import type { Shop } from '../shop';
import { timingOf } from '../timing';
import { ModeChoice } from './mode-choice';
import { BACKWARD, FORWARD, SerialDecoder } from './serial-decoder';

/** The first population has so many tasks in all for each second of the time budget. */
export const TASKS_PER_SECOND = 1e4;
const MIN_POPULATION = 12;
const MAX_POPULATION = 4000;
/** The mean numbers of tasks that a child shifts, and that it gives another mode. */
export const SHIFTS = 5;
const MODE_CHANGES = 1;
/** The part of the tasks that may change their mode while a schedule is justified. */
const FREE_SHARE = 0.3;
/** Justification goes on while the makespan is within this part of the parents'. */
const PROMISE = 0.02;
/** While no schedule keeps the budgets, the weight of their excess rises by this factor with each batch of children. */
const WEIGHT_RISE = 1.05;
const MAX_WEIGHT = 1e6;
const BATCH = 50;

interface Member {
  /** Its tasks by rising start, and by falling end. */
  readonly lists: readonly [Int32Array, Int32Array];
  readonly options: Int32Array;
  /** Twice the middle of each task. */
  readonly middles: Int32Array;
  makespan: number;
  excess: number;
}

export class ListEvolution {
  private readonly network: Network;
  private readonly choice: ModeChoice;
  private readonly decoder: SerialDecoder;
  private readonly count: number;
  private readonly isMarked: Uint8Array;
  private readonly isFree: Uint8Array | null;
  private readonly population: Member[] = [];
  private child: Member;
  private excessWeight = 1;

  constructor(
    private readonly shop: Shop,
    private readonly context: SearchContext,
    tick: number,
    longest: number,
  ) {
    this.network = networkOf(shop);
    this.count = shop.tasks.length;
    this.choice = new ModeChoice(shop, context.random, tick);
    this.decoder = new SerialDecoder(shop, this.choice, tick, longest);
    this.isMarked = new Uint8Array(this.count);
    this.isFree = this.choice.flexible.length > 0 ? new Uint8Array(this.count) : null;
    this.child = this.newMember();
  }

  *run(): Work {
    const { clock, timeBudget } = this.context;
    const began = clock.now();
    const elapsed = (): number => (clock.now() - began) / timeBudget;
    const wanted = Math.min(MAX_POPULATION, Math.max(MIN_POPULATION, (timeBudget * TASKS_PER_SECOND) / this.count));
    while (this.population.length < wanted) {
      this.population.push(this.randomMember());
      yield 'worked';
    }
    const firstSize = this.population.length;
    for (;;) {
      for (let k = 0; k < BATCH; k++) this.breed();
      if (this.context.bestCost() === Infinity)
        this.excessWeight = Math.min(MAX_WEIGHT, WEIGHT_RISE * this.excessWeight);
      const size = Math.max(MIN_POPULATION, Math.ceil(firstSize * Math.max(0, 1 - elapsed())));
      if (size < 0.95 * this.population.length)
        this.population.sort((a, b) => this.costOf(a) - this.costOf(b)).length = size;
      yield 'worked';
    }
  }

  private costOf({ makespan, excess }: Member): number {
    return makespan + this.excessWeight * excess;
  }

  private newMember(): Member {
    const list = (): Int32Array => new Int32Array(this.count);
    return { lists: [list(), list()], options: list(), middles: list(), makespan: 0, excess: 0 };
  }

  /** Light modes, and the tasks by their latest starts with some noise. */
  private randomMember(): Member {
    const { choice, network, count } = this;
    const { random } = this.context;
    const { first, task } = network.successors;
    choice.drawLight();
    const key = new Float64Array(count);
    for (let k = count - 1; k >= 0; k--) {
      const t = network.order[k];
      for (let arc = first[t]; arc < first[t + 1]; arc++) key[t] = Math.min(key[t], key[task[arc]]);
      key[t] -= this.decoder.duration[choice.options[t]] * random.scaleBetween(0.2, 5);
    }
    const member = this.newMember();
    member.lists[FORWARD].set(sortedBy(network, key));
    this.improve(member, FORWARD, Infinity);
    return member;
  }

  private breed(): void {
    const { population, child, choice } = this;
    const { random } = this.context;
    const a = random.below(population.length);
    const b = (a + 1 + random.below(population.length - 1)) % population.length;
    const [mother, father] = [population[a], population[b]];
    const direction = random.bits() & 1;
    this.cross(mother, father, direction);
    for (let k = random.below(2 * SHIFTS + 1); k > 0; k--) this.shiftOne(child.lists[direction], direction);
    if (choice.flexible.length > 0) {
      for (let k = random.below(2 * MODE_CHANGES + 1); k > 0; k--) {
        const t = random.pick(choice.flexible);
        choice.options[t] = choice.drawOption(t);
      }
      choice.recount();
      choice.repair(this.count);
    }
    this.improve(child, direction, Math.max(mother.makespan, father.makespan));
    const cost = this.costOf(child);
    if (cost > this.costOf(mother) && cost > this.costOf(father)) return;
    const rival = this.distance(child, mother) <= this.distance(child, father) ? a : b;
    if (cost > this.costOf(population[rival])) return;
    this.child = population[rival];
    population[rival] = child;
  }

  /** The child has its mother's list, but for a stretch in the middle, where it takes the next tasks of its father's. */
  private cross(mother: Member, father: Member, direction: number): void {
    const { isMarked, count, choice } = this;
    const { random } = this.context;
    const list = this.child.lists[direction];
    const [one, other] = [random.below(count), random.below(count + 1)];
    isMarked.fill(0);
    for (let part = 0, size = 0; part < 3; part++) {
      const { lists, options } = part === 1 ? father : mother;
      const source = lists[direction];
      const end = part === 0 ? Math.min(one, other) : part === 1 ? Math.max(one, other) : count;
      for (let k = 0; size < end; k++) {
        const t = source[k];
        if (isMarked[t] === 1) continue;
        isMarked[(list[size++] = t)] = 1;
        choice.options[t] = options[t];
      }
    }
  }

  /** Moves a random task to a random place between its last predecessor and its first successor. */
  private shiftOne(list: Int32Array, direction: number): void {
    const { isMarked, network, count } = this;
    const { random } = this.context;
    const from = random.below(count);
    const t = list[from];
    const step = random.bits() & 1 ? 1 : -1;
    const { first, task } = step > 0 === (direction === FORWARD) ? network.successors : network.predecessors;
    for (let arc = first[t]; arc < first[t + 1]; arc++) isMarked[task[arc]] = 0;
    let room = 0;
    for (let at = from + step; at >= 0 && at < count && isMarked[list[at]] === 1; at += step) room++;
    for (let arc = first[t]; arc < first[t + 1]; arc++) isMarked[task[arc]] = 1;
    const to = from + step * (room === 0 ? 0 : 1 + random.below(room));
    for (let at = from; at !== to; at += step) list[at] = list[at + step];
    list[to] = t;
  }

  /** Decodes a list, and justifies the schedule to one side and the other for as long as it stays near `target`. */
  private improve(member: Member, firstDirection: number, target: number): void {
    const { decoder, choice, isFree, count } = this;
    const { lists, middles } = member;
    const { random, clock } = this.context;
    let [direction, makespan] = [firstDirection, Infinity];
    for (let pass = 0; ; pass++, direction ^= 1) {
      if (isFree && pass > 0) for (let t = 0; t < count; t++) isFree[t] = Number(random.next() < FREE_SHARE);
      const before = makespan;
      makespan = decoder.decode(lists[direction], direction, pass > 0 ? isFree : null);
      decoder.turn(lists[direction], lists[direction ^ 1]);
      clock.spend(40 * count);
      if (pass > 0 && (makespan >= before || makespan > target * (1 + PROMISE))) break;
    }
    for (let t = 0; t < count; t++) {
      const middle = 2 * decoder.ends[t] - decoder.duration[choice.options[t]];
      middles[t] = direction === FORWARD ? middle : 2 * makespan - middle;
    }
    member.options.set(choice.options);
    member.makespan = makespan;
    member.excess = choice.excess();
    if (member.excess === 0 && makespan * decoder.tick * this.shop.weights.makespan < this.context.bestCost())
      this.offer(member, direction);
  }

  private offer({ lists }: Member, direction: number): void {
    const { decoder, choice } = this;
    const { firstOption } = timingOf(this.shop);
    const { starts, modes } = newPlacement(this.count);
    if (direction === BACKWARD) decoder.decode(lists[FORWARD], FORWARD, null);
    choice.options.forEach((option, t) => {
      starts[t] = (decoder.ends[t] - decoder.duration[option]) * decoder.tick;
      modes[t] = option - firstOption[t];
    });
    this.context.offer({ starts, modes });
  }

  private distance(a: Member, b: Member): number {
    let total = 0;
    for (let t = 0; t < this.count; t++) total += Math.abs(a.middles[t] - b.middles[t]);
    return total;
  }
}
