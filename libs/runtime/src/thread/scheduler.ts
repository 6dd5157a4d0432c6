import type { TimeUsed } from '@nint/lanes';
import { type Account, type Clock, rewardByCount, StrideScheduler } from '@nint/numerics';
import type { Lane } from '@nint/rounding';

/** An improvement multiplies a lane's share by this, up to `GREATEST_BOOST`. */
const BOOST = 1.5;
const GREATEST_BOOST = 8;
/** The boost falls by a factor of e for each such share of the time budget that the lane then uses. */
const FADING_SHARE = 0.05;
/** A waiting lane is asked again after the others have had about this long. */
const IDLE_CHARGE = 0.002;
/** Counted operations of any step, so that a counted clock never stands still. */
const STEP_COST = 2000;

interface Slot {
  readonly name: string;
  readonly lane: Lane;
  /** The improvements that it has not been rewarded for yet. */
  gains: number;
  readonly used: { total: number; unpaid: number };
  isIdle: boolean;
}

export interface SchedulerHost {
  isOver(): boolean;
  /** Passes a little time, when every lane is waiting. */
  rest(): void;
  onFault(lane: string, error: unknown): void;
}

/** Steps one thread's lanes in turn. Time moves to those that are improving. */
export class Scheduler {
  private readonly strides: StrideScheduler<Slot>;
  /** The lanes that are in the middle of a step, the innermost last. */
  private readonly running: Account<Slot>[] = [];
  private chargedAt = 0;

  constructor(
    private readonly clock: Clock,
    timeBudget: number,
    private readonly host: SchedulerHost,
  ) {
    this.strides = new StrideScheduler(rewardByCount(BOOST, GREATEST_BOOST, FADING_SHARE * timeBudget));
  }

  /** A lane waits until it has earned its `openingTime`, so that a small share cannot take a long first step early. */
  add(name: string, share: (used: TimeUsed) => number, lane: Lane, openingTime = 0): void {
    const slot = { name, lane, gains: 0, used: { total: 0, unpaid: 0 }, isIdle: false };
    this.strides.add(slot, () => share(slot.used), openingTime / share(slot.used));
  }

  /** The lane that is running now. */
  current(): string | undefined {
    return this.running.at(-1)?.client.name;
  }

  /** An ordinary improvement is worth 1. */
  rewardCurrent(worth = 1): void {
    const account = this.running.at(-1);
    if (account) account.client.gains += worth;
  }

  /** Leaves the lanes as they stand, for a later call to go on with. */
  runUntil(isPaused: () => boolean): void {
    this.runWhile(() => !isPaused());
  }

  /** Lets each lane free what it holds. */
  close(): void {
    for (const { client } of this.strides.accounts) client.lane.return();
  }

  /** From inside a step that blocks: runs the other lanes until they have caught up with it. */
  shareTime(): void {
    const blocked = this.running[this.running.length - 1];
    this.charge(blocked);
    this.runWhile((next) => next.pass < blocked.pass);
    this.chargedAt = this.clock.now();
  }

  private runWhile(isDue: (next: Account<Slot>) => boolean): void {
    const isFree = (slot: Slot): boolean => !this.running.some(({ client }) => client === slot);
    while (!this.host.isOver()) {
      const next = this.strides.next(isFree);
      if (!next || !isDue(next)) return;
      this.step(next);
      if (this.strides.accounts.every(({ client }) => client.isIdle)) this.host.rest();
    }
  }

  private step(account: Account<Slot>): void {
    const slot = account.client;
    this.running.push(account);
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
    this.charge(account);
    if (slot.isIdle) account.pass += IDLE_CHARGE / this.busyShares();
    if (isDone) this.strides.remove(account);
    this.running.pop();
  }

  private busyShares(): number {
    return this.strides.accounts.reduce((sum, { client, share }) => sum + (client.isIdle ? 0 : share()), 1);
  }

  private charge(account: Account<Slot>): void {
    const slot = account.client;
    const time = this.clock.now() - this.chargedAt;
    slot.used.total += time;
    slot.used.unpaid = (slot.used.unpaid + time) * Math.max(0, 1 - slot.gains);
    this.strides.charge(account, time, slot.gains);
    slot.gains = 0;
  }
}
