import { type Account, type Clock, rewardByRate, StrideScheduler } from '@nint/numerics';
import type { Work } from './lane-context';

/** A way to improve a solution, as in adaptive large neighbourhood search. It returns by how much it did. */
export interface Operator {
  /** Its part of the time while nothing is gaining. */
  readonly share: number;
  run(): Work<number>;
}

/** The operator that gains the fastest gets this many times its share. */
const GREATEST_BOOST = 8;
/** The part of an operator's record that outlasts one more run. */
const MEMORY = 0.7;

/** Shares a lane's time among operators, in favour of those that are gaining. */
export class Portfolio {
  private readonly scheduler = new StrideScheduler<Operator>(rewardByRate(GREATEST_BOOST, MEMORY));

  /** Each runs once in this order before any runs twice. */
  constructor(
    operators: readonly Operator[],
    private readonly clock: Clock,
  ) {
    for (const operator of operators) this.scheduler.add(operator, () => operator.share);
  }

  *runNext(): Work<number> {
    const account = this.scheduler.next() as Account<Operator>;
    const began = this.clock.now();
    const gain = yield* account.client.run();
    this.scheduler.charge(account, this.clock.now() - began, gain);
    return gain;
  }
}
