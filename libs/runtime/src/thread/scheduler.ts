import type { Clock } from '@nint/numerics';
import type { Lane } from '@nint/rounding';

/** An improvement multiplies a lane's share by this, up to `GREATEST_BOOST`. */
const BOOST = 1.5;
const GREATEST_BOOST = 8;
/** The boost falls by a factor of e for each such share of the horizon that the lane then uses. */
const FADING_SHARE = 0.05;
/** A waiting lane is asked again after the others have had about this long. */
const IDLE_CHARGE = 0.002;
/** Counted operations of any step, so that a counted clock never stands still. */
const STEP_COST = 2000;

interface Slot {
  readonly name: string;
  readonly share: () => number;
  readonly lane: Lane;
  boost: number;
  /** The time that it has used, each part divided by its share at that time. */
  pass: number;
  isIdle: boolean;
}

export interface SchedulerHost {
  isOver(): boolean;
  /** Passes a little time, when every lane is waiting. */
  rest(): void;
  onFault(lane: string, error: unknown): void;
}

/** Stride scheduling of one thread's lanes. Time moves to those that are improving. */
export class Scheduler {
  private slots: Slot[] = [];
  /** The lanes that are in the middle of a step, the innermost last. */
  private readonly running: Slot[] = [];
  private chargedAt = 0;

  constructor(
    private readonly clock: Clock,
    private readonly horizon: number,
    private readonly host: SchedulerHost,
  ) {}

  /** A lane waits until it has earned its `openingTime`, so that a small share cannot take a long first step early. */
  add(name: string, share: () => number, lane: Lane, openingTime = 0): void {
    this.slots.push({ name, share, lane, boost: 1, pass: openingTime / share(), isIdle: false });
  }

  /** The lane that is running now. */
  current(): string | undefined {
    return this.running.at(-1)?.name;
  }

  rewardCurrent(): void {
    const slot = this.running.at(-1);
    if (slot) slot.boost = Math.min(GREATEST_BOOST, slot.boost * BOOST);
  }

  /** Leaves the lanes as they stand, for `run` to go on with. */
  runUntil(isPaused: () => boolean): void {
    this.runWhile(() => !isPaused());
  }

  run(): void {
    this.runWhile(() => true);
    for (const { lane } of this.slots) lane.return();
  }

  /** From inside a step that blocks: runs the other lanes until they have caught up with it. */
  shareTime(): void {
    const blocked = this.running[this.running.length - 1];
    this.charge(blocked);
    this.runWhile((next) => next.pass < blocked.pass);
    this.chargedAt = this.clock.now();
  }

  private runWhile(isDue: (next: Slot) => boolean): void {
    while (!this.host.isOver()) {
      let next: Slot | undefined;
      for (const slot of this.slots) if (!this.running.includes(slot) && (!next || slot.pass < next.pass)) next = slot;
      if (!next || !isDue(next)) return;
      this.step(next);
      if (this.slots.every(({ isIdle }) => isIdle)) this.host.rest();
    }
  }

  private step(slot: Slot): void {
    this.running.push(slot);
    this.chargedAt = this.clock.now();
    slot.isIdle = false;
    let isDone = true;
    try {
      const { done, value } = slot.lane.next();
      isDone = done === true;
      slot.isIdle = value === 'idle';
    } catch (error) {
      this.host.onFault(slot.name, error);
    }
    this.clock.spend(STEP_COST);
    this.charge(slot);
    if (slot.isIdle)
      slot.pass += IDLE_CHARGE / this.slots.reduce((sum, other) => sum + (other.isIdle ? 0 : other.share()), 1);
    if (isDone) this.slots = this.slots.filter((other) => other !== slot);
    this.running.pop();
  }

  private charge(slot: Slot): void {
    const spent = this.clock.now() - this.chargedAt;
    slot.pass += spent / (slot.share() * slot.boost);
    slot.boost = 1 + (slot.boost - 1) * Math.exp(-spent / (FADING_SHARE * this.horizon));
  }
}
