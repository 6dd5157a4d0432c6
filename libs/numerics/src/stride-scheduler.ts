// Stride scheduling (Waldspurger and Weihl), weighted by gain. The client with the least pass runs next, and its pass
// then grows by the time that it took, divided by its share and by the boost that its recent gains have earned.

export interface Account<T> {
  readonly client: T;
  share(): number;
  pass: number;
  /** Recent gains, and the time that they took, as the reward rule keeps them. */
  gain: number;
  time: number;
}

/** Enters a run in its account, and returns the boost at which the run is charged. */
export type RewardRule = <T>(account: Account<T>, gain: number, time: number, all: readonly Account<T>[]) => number;

/** The client that gains the fastest gets `greatestBoost`. `memory` is the part of a record that outlasts one more run. */
export function rewardByRate(greatestBoost: number, memory: number): RewardRule {
  const rateOf = ({ gain, time }: Account<unknown>): number => gain / (time || Infinity);
  return (account, gain, time, all) => {
    account.gain = memory * account.gain + gain;
    account.time = memory * account.time + time;
    return 1 + ((greatestBoost - 1) * rateOf(account)) / (Math.max(...all.map(rateOf)) || Infinity);
  };
}

/**
 * The same, where gains dwindle as a search goes on. Every record fades with the time that any client takes, by a
 * factor of e in `fadingTime()`, so that an early windfall does not outweigh what gains now.
 */
export function rewardByRecentRate(greatestBoost: number, fadingTime: () => number): RewardRule {
  return (account, gain, time, all) => {
    const fading = fadingTime();
    for (const other of all) {
      other.gain *= Math.exp(-time / fading);
      other.time *= Math.exp(-time / fading);
    }
    account.gain += gain;
    account.time += time;
    const rateOf = (one: Account<unknown>): number => one.gain / (one.time + fading / all.length / 2);
    return 1 + ((greatestBoost - 1) * rateOf(account)) / (Math.max(...all.map(rateOf)) || Infinity);
  };
}

/** Each unit of gain multiplies the boost by `factor`. It falls back to 1 by a factor of e in each `fadingTime` used. */
export function rewardByCount(factor: number, greatestBoost: number, fadingTime: number): RewardRule {
  return (account, gain, time) => {
    const boost = Math.min(greatestBoost, (1 + account.gain) * factor ** gain);
    account.gain = (boost - 1) * Math.exp(-time / fadingTime);
    return boost;
  };
}

export class StrideScheduler<T> {
  private open: Account<T>[] = [];

  constructor(private readonly reward: RewardRule) {}

  get accounts(): readonly Account<T>[] {
    return this.open;
  }

  /** Among equal passes, the client that was added first runs first. */
  add(client: T, share: () => number, pass = 0): Account<T> {
    const account = { client, share, pass, gain: 0, time: 0 };
    this.open.push(account);
    return account;
  }

  remove(account: Account<T>): void {
    this.open = this.open.filter((other) => other !== account);
  }

  next(isReady: (client: T) => boolean = () => true): Account<T> | undefined {
    let next: Account<T> | undefined;
    for (const account of this.open) if ((!next || account.pass < next.pass) && isReady(account.client)) next = account;
    return next;
  }

  charge(account: Account<T>, time: number, gain: number): void {
    account.pass += time / (account.share() * this.reward(account, gain, time, this.open));
  }
}
