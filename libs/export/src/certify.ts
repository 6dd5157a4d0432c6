// What an export says of itself.
import { type Fraction, larger, quotient, smaller } from '@nint/numerics';
import { type Encoding, hangsOnLastDigits } from './encode/encoding';
import type { ExactModel } from './encode/exact-model';
import { bitOf, isComplement } from './encode/knapsack';
import { leastOf } from './encode/penalties';
import type { ExportSettings } from './options';
import type { ExportCertificate, WeightEntry } from './record';
import { firstShortfall, type Weights } from './weights/choose-weights';
import type { Proof } from './weights/proof';
import { baseOf } from './weights/shifts';

const NAMES_SHOWN = 3;

function someOf(words: readonly string[]): string {
  const more = words.length > NAMES_SHOWN ? ` and ${words.length - NAMES_SHOWN} more` : '';
  return words.slice(0, NAMES_SHOWN).join(', ') + more;
}

/** A sentence on the numbers that were not taken as they are written, if there are any. */
export function readingNotes({ numbers }: ExactModel): string[] {
  return numbers.changes.length === 0
    ? []
    : [`Numbers that look like rounded arithmetic are read as simple ones: ${someOf(numbers.changes)}.`];
}

/** A certificate with no threshold in it. */
export function plainCertificate(
  model: ExactModel,
  { grid }: ExportSettings,
  claim: Pick<ExportCertificate, 'kind' | 'reason' | 'theorem'>,
): ExportCertificate {
  const isGridded = model.gridded.length > 0;
  const onGrid = `It speaks only of the grid of step ${grid}, for ${someOf(model.gridded)}; a point off the grid may be better.`;
  return {
    ...claim,
    reason: isGridded && claim.kind !== 'none' ? `${claim.reason} ${onGrid}` : claim.reason,
    ...{ U: null, witness: null, L: null, LMethod: null, hTilde: null, shifted: null, y: 0, z: 0, curvature: null },
    grid: isGridded ? (grid ?? null) : null,
    assumptions: [
      'The other solver finds a global minimiser.',
      'Each number is the decimal that it is written as, and a row holds exactly, with no tolerance.',
      ...readingNotes(model),
      ...(isGridded ? [onGrid] : []),
    ],
    weights: [],
  };
}

export const FEASIBILITY_ASSUMPTION = 'The model is feasible.';

const scaled = (unit: Fraction, count: bigint): number => quotient(unit.numerator * count, unit.denominator);

/** A conflict that several rows share stands under the first. */
function weightEntries({ conditions, penalties }: Encoding, proof: Proof, { unit, counts }: Weights): WeightEntry[] {
  const { shift, thresholds, isByRepair, objective } = proof;
  const isListed = new Uint8Array(penalties.length);
  const signed = (literal: number): number => (isComplement(literal) ? -1 - bitOf(literal) : bitOf(literal));
  return conditions.flatMap(({ name, form, members }) => {
    const entries = new Map<bigint | string, WeightEntry & { pairs?: [number, number][] }>();
    for (const k of members) {
      if (isListed[k]) continue;
      const [penalty, base] = [penalties[k], shift && baseOf(shift, k)];
      const key = base === null ? thresholds[k] : `${thresholds[k]} ${base} ${isByRepair[k]}`;
      const entry = entries.get(key) ?? {
        name,
        form,
        weight: scaled(unit, counts[k]),
        threshold: scaled(objective.tick, thresholds[k]),
        rule: isByRepair[k] ? 'repair' : shift ? 'shifted' : 'theorem-3',
        hTilde: Number(leastOf(penalty)),
        ...(base !== null && { base: scaled(objective.tick, base) }),
        ...(!('h' in penalty) && { pairs: [] }),
      };
      if (!('h' in penalty)) entry.pairs?.push([signed(penalty.first), signed(penalty.second)]);
      entries.set(key, entry);
      isListed[k] = 1;
    }
    return [...entries.values()];
  });
}

function claimOf(
  encoding: Encoding,
  proof: Proof,
  weights: Weights,
): Pick<ExportCertificate, 'kind' | 'reason' | 'theorem'> {
  const none = (reason: string): ReturnType<typeof claimOf> => ({ kind: 'none', reason, theorem: null });
  const doubtful = encoding.model.rows.find(hangsOnLastDigits);
  if (doubtful) {
    return none(
      `Doubles cannot hold the row ${JSON.stringify(doubtful.name)}: it has a number of more than 15 digits, and the last of them may decide which points hold it. Round the model's numbers to fewer digits.`,
    );
  }
  if (encoding.impossible.length > 0) {
    const where = encoding.model.gridded.length > 0 ? 'on the grid' : 'in exact arithmetic';
    return none(
      `No point ${where} holds the row ${JSON.stringify(encoding.impossible[0])}, so it has no penalty, and the theorems assume a feasible model.`,
    );
  }
  if (firstShortfall(weights, proof) >= 0) {
    const needed = scaled(proof.objective.tick, proof.thresholds.reduce(larger));
    return none(
      `The weight ${weights.unit.toNumber()} was given, and only one above ${needed} is proved to be enough.`,
    );
  }
  const cause = encoding.penalties.length > 0 ? 'Each weight is above its threshold' : 'No row needs a penalty';
  const condition = proof.upper.point ? '' : ', if it has any';
  const reason = `${cause}, so the minimisers decode to the model's optimal solutions${condition}, at the same value.`;
  return { kind: 'exact', reason, theorem: 'Theorem 3 and Corollary 1' };
}

export function penaltyCertificate(
  encoding: Encoding,
  proof: Proof,
  weights: Weights,
  settings: ExportSettings,
): ExportCertificate {
  const { objective, upper, lower, shift } = proof;
  const valueOf = (ticks: bigint): number => objective.tick.times(ticks).plus(objective.constant).toNumber();
  const plain = plainCertificate(encoding.model, settings, claimOf(encoding, proof, weights));
  const least = encoding.penalties.map(leastOf);
  return {
    ...plain,
    U: valueOf(upper.value),
    witness: upper.point && [...upper.point.keys()].filter((j) => upper.point?.[j]),
    L: valueOf(lower.value),
    LMethod: lower.method,
    hTilde: Number(least.reduce(smaller, least[0] ?? 1n)),
    shifted: shift && { L: valueOf(shift.bound.value), LMethod: shift.bound.method },
    y: scaled(weights.unit, weights.counts.reduce(larger, 0n)),
    assumptions: upper.point ? plain.assumptions : [FEASIBILITY_ASSUMPTION, ...plain.assumptions],
    weights: weightEntries(encoding, proof, weights),
  };
}
