import { Fraction, larger, magnitude, smaller } from '@nint/numerics';
import type { Encoding } from '../encode/encoding';
import type { ExportSettings } from '../options';
import { TICKS_PER_UNIT, upperBound, weightAbove } from './objective';
import type { Proof } from './proof';

/** The weight of penalty k is `unit` times `counts[k]`. */
export interface Weights {
  readonly unit: Fraction;
  readonly counts: readonly bigint[];
}

/** Equation 15's 2(ρ + 1), where ρ bounds the magnitude of the objective without its constant. */
function slackFormWeight({ columns }: Encoding, { objective, lower }: Proof): Fraction {
  const rho = larger(magnitude(lower.value), magnitude(upperBound(objective.terms, columns.list.length)));
  return objective.tick.times(rho).plus(Fraction.ONE).times(2n);
}

export function chooseWeights(encoding: Encoding, proof: Proof, settings: ExportSettings): Weights {
  const { thresholds, objective } = proof;
  if (settings.weight !== undefined || settings.encoding === 'slack') {
    const unit = settings.weight === undefined ? slackFormWeight(encoding, proof) : Fraction.written(settings.weight);
    return { unit, counts: thresholds.map(() => 1n) };
  }
  // Where any positive weight will do, one is taken that does not widen the range of the coefficients.
  const highest = thresholds.reduce(larger, 0n);
  const sizes = [...objective.terms.linear.values(), ...objective.terms.products.values()].map(magnitude);
  if (highest > 0n) sizes.push(weightAbove(highest));
  const free = sizes.reduce(smaller, sizes[0] ?? TICKS_PER_UNIT);
  const weights = new Map(
    [...new Set(thresholds)].map((threshold) => [threshold, threshold > 0n ? weightAbove(threshold) : free]),
  );
  return { unit: objective.tick, counts: thresholds.map((threshold) => weights.get(threshold) ?? 0n) };
}

/** The first penalty whose weight is not strictly above its threshold, or −1. */
export function firstShortfall({ unit, counts }: Weights, { thresholds, objective }: Proof): number {
  const { numerator, denominator } = unit.over(objective.tick);
  return counts.findIndex((count, k) => count * numerator <= thresholds[k] * denominator);
}
