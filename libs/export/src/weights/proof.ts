// Proves a threshold for each penalty: with every weight strictly above its own, the minimisers are the model's optima.
// The repair rule clears its penalties from every minimiser first. Theorem 3 then speaks of the points that are left.
import { larger } from '@nint/numerics';
import type { Encoding } from '../encode/encoding';
import { multiplierShift } from './multipliers';
import { type LowerBound, lowerBound, ticked, type TickedObjective } from './objective';
import { repairThresholds } from './repair-rule';
import { enumeratedShift, type Shift, thresholdsOf, uniformShift } from './shifts';
import { searchProblem, type ShortSearch, type UpperBound, upperBoundFrom } from './upper-bound';

/** Every number is in ticks. */
export interface Proof {
  readonly objective: TickedObjective;
  readonly upper: UpperBound;
  /** Of the objective alone. */
  readonly lower: LowerBound;
  /** Null where Theorem 3 does best with no shift. */
  readonly shift: Shift | null;
  readonly thresholds: readonly bigint[];
  /** For each penalty, whether its threshold is the repair rule's. */
  readonly isByRepair: readonly boolean[];
}

export interface Means {
  readonly search: ShortSearch;
  /** Tries every point of a small model. Without it, a small model gets the proofs that a large one does. */
  readonly enumerate?: typeof enumeratedShift;
}

/** Among this many penalties, U − L is too wide for a shift to beat the repair rule, so U is hardly worth a search. */
const MANY_PENALTIES = 3e4;
const SETTLED_EFFORT = 0.1;

const highest = (thresholds: readonly bigint[]): bigint => thresholds.reduce(larger, 0n);
const total = (thresholds: readonly bigint[]): bigint => thresholds.reduce((sum, threshold) => sum + threshold, 0n);

export async function prove(encoding: Encoding, { search, enumerate }: Means): Promise<Proof> {
  const { penalties, columns } = encoding;
  const objective = ticked(encoding.model.objective);
  const { terms } = objective;
  const isWorthSearching = penalties.length > 0 && encoding.impossible.length === 0;
  const repairs = repairThresholds(encoding, terms);
  const isSettled = penalties.length > MANY_PENALTIES && !repairs.includes(null);
  const effort = isSettled ? SETTLED_EFFORT : 1;
  const enumerated = enumerate?.(encoding, terms);
  const found = enumerated?.optimum ?? (isWorthSearching ? await search(searchProblem(encoding, terms), effort) : null);
  const upper = upperBoundFrom(encoding, terms, found);
  const lower = lowerBound(terms, columns.list.length);

  const proofWith = (shift: Shift | null): Proof => {
    const general = thresholdsOf(shift ?? { base: 0n, bound: lower }, upper.value, penalties);
    const isByRepair = repairs.map((repair, k) => repair !== null && repair < general[k]);
    const thresholds = general.map((threshold, k) => (isByRepair[k] ? (repairs[k] ?? threshold) : threshold));
    return { objective, upper, lower, shift, thresholds, isByRepair };
  };
  let best = proofWith(null);
  const consider = (shift: Shift | null | undefined): void => {
    if (!shift) return;
    const proof = proofWith(shift);
    const rise = highest(proof.thresholds) - highest(best.thresholds);
    if (rise < 0n || (rise === 0n && total(proof.thresholds) < total(best.thresholds))) best = proof;
  };
  if (!isWorthSearching || isSettled) return best;
  consider(multiplierShift(encoding, terms, upper.value));
  consider(enumerated?.shift ?? uniformShift(encoding, terms, upper.value, highest(best.thresholds)));
  return best;
}
