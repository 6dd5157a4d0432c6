// Setups count between neighbours alone, and need not obey the triangle inequality. This propagator finds the neighbours
// on a machine from the order of its pairs, and then gives the second its setup in the machine's working time.
import { type Inference, type Literal, negation, type Propagator } from '@nint/learning';
import { NEVER, NONE } from '../shop';
import type { Timing } from '../timing';
import { type Use, viewsOf } from './interval';

/** By the places of two uses. */
export type PairTable = (a: number, b: number) => Literal;

function holds(inference: Inference, literal: Literal): boolean {
  return inference.lowerOf(literal[0]) >= literal[1];
}

export class SetupChain implements Propagator {
  readonly priority = 2;
  private readonly absent: Literal[];
  /** The use at each position, among those whose order to all others is known. */
  private readonly atPosition: Int32Array;

  /** `precedes` implies that both are on the machine. `adjoins` takes NONE for the machine's start, and is set here. */
  constructor(
    private readonly timing: Timing,
    private readonly machine: number,
    private readonly uses: readonly Use[],
    private readonly precedes: PairTable,
    private readonly adjoins: PairTable,
  ) {
    this.absent = uses.map(({ units }) => negation([units, 1]));
    this.atPosition = new Int32Array(uses.length);
  }

  get watched(): number[] {
    const orders = this.uses.flatMap((_, a) => this.uses.flatMap((__, b) => (a === b ? [] : [this.precedes(a, b)[0]])));
    return [...new Set([...viewsOf(this.uses), ...this.absent.map(([view]) => view), ...orders])];
  }

  propagate(inference: Inference): boolean {
    const { uses, atPosition } = this;
    atPosition.fill(NONE);
    for (let b = 0; b < uses.length; b++) {
      const position = inference.lowerOf(uses[b].units) > 0 ? this.positionOf(inference, b) : NONE;
      if (position !== NONE) atPosition[position] = b;
    }
    for (let k = 0; k < uses.length; k++) {
      const [a, b] = [k > 0 ? atPosition[k - 1] : NONE, atPosition[k]];
      if (b !== NONE && (k === 0 || a !== NONE) && !this.link(inference, a, b)) return false;
    }
    return true;
  }

  private positionOf(inference: Inference, b: number): number {
    let position = 0;
    for (let other = 0; other < this.uses.length; other++) {
      inference.spend(6);
      if (other === b || holds(inference, this.absent[other])) continue;
      if (holds(inference, this.precedes(other, b))) position++;
      else if (!holds(inference, this.precedes(b, other))) return NONE;
    }
    return position;
  }

  private link(inference: Inference, a: number, b: number): boolean {
    const { timing, machine, uses } = this;
    const time = timing.setupTime(machine, a === NONE ? NONE : uses[a].task, uses[b].task);
    if (time === 0) return true;
    const adjoins = this.adjoins(a, b);
    if (!holds(inference, adjoins)) {
      const reason = this.reasonToAdjoin(inference, a, b);
      // Where the orders form a circle, the arcs are about to fail.
      if (!reason) return true;
      for (const [view, bound] of reason) inference.because(view, bound);
      if (!inference.imply(adjoins[0], adjoins[1])) return false;
    }
    const free = a === NONE ? 0 : inference.lowerOf(uses[a].end) + uses[a].offset;
    const ready = Math.min(NEVER, timing.readyAfter(machine, free, time, uses[b].task));
    if (ready <= inference.lowerOf(uses[b].start)) return true;
    inference.because(adjoins[0], adjoins[1]);
    if (a !== NONE) inference.because(uses[a].end, free - uses[a].offset);
    return inference.imply(uses[b].start, ready);
  }

  /** a comes before b, and every other task is elsewhere, before a, or after b. */
  private reasonToAdjoin(inference: Inference, a: number, b: number): Literal[] | null {
    const reason: Literal[] = [a === NONE ? [this.uses[b].units, 1] : this.precedes(a, b)];
    for (let other = 0; other < this.uses.length; other++) {
      if (other === a || other === b) continue;
      const isBefore = a !== NONE && holds(inference, this.precedes(other, a));
      reason.push(
        holds(inference, this.absent[other])
          ? this.absent[other]
          : isBefore
            ? this.precedes(other, a)
            : this.precedes(b, other),
      );
    }
    return reason.every((literal) => holds(inference, literal)) ? reason : null;
  }
}
