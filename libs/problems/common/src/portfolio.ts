import { type Clock, lowest } from '@nint/numerics';
import type { Work } from './lane-context';

/** A way to improve a solution. It returns by how much it did. */
export interface Tactic {
  /** Its part of the time while nothing is gaining. */
  readonly share: number;
  run(): Work<number>;
}

interface Account {
  readonly tactic: Tactic;
  /** The time that it has used, each part divided by its share at that time. */
  pass: number;
  /** Recent gains and the time that they took. */
  gain: number;
  time: number;
}

/** The tactic that gains the fastest gets this many times its share. */
const GREATEST_BOOST = 8;
/** The part of a tactic's record that outlasts one more run. */
const MEMORY = 0.7;

/** Shares a lane's time among tactics, in favour of those that are gaining. */
export class Portfolio {
  private readonly accounts: Account[];

  /** Each runs once in this order before any runs twice. */
  constructor(
    tactics: readonly Tactic[],
    private readonly clock: Clock,
  ) {
    this.accounts = tactics.map((tactic) => ({ tactic, pass: 0, gain: 0, time: 0 }));
  }

  *runNext(): Work<number> {
    const { accounts, clock } = this;
    const account = lowest(accounts, ({ pass }) => pass) as Account;
    const began = clock.now();
    const gain = yield* account.tactic.run();
    const spent = clock.now() - began;
    account.gain = MEMORY * account.gain + gain;
    account.time = MEMORY * account.time + spent;
    const rateOf = (other: Account): number => other.gain / (other.time || Infinity);
    const standing = rateOf(account) / (Math.max(...accounts.map(rateOf)) || Infinity);
    account.pass += spent / (account.tactic.share * (1 + (GREATEST_BOOST - 1) * standing));
    return gain;
  }
}
