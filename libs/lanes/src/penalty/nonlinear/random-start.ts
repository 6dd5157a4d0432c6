import { clamp } from '@nint/model';
import type { SearchContext } from '../engine';

/** This share of the starts fill the whole box. The rest keep nearer to zero, since a wide box is mostly a guess. */
const WIDE_SHARE = 0.6;
const LEAST_SPREAD = 1e-2;
/** A box of this width or less is taken at its word. */
const NARROW = 20;

/** A random point of the search's box. Its integers need not be whole. */
export function randomStart({ scaling, random }: SearchContext): Float64Array {
  const { boxLower, boxUpper } = scaling;
  const nearness = random.next() < WIDE_SHARE ? 0 : random.next();
  return boxLower.map((lower, j) => {
    const origin = clamp(0, lower, boxUpper[j]);
    const width = boxUpper[j] - lower;
    const spread = width <= NARROW ? 1 : Math.min(LEAST_SPREAD, 1 / width) ** nearness;
    return origin + spread * (random.between(lower, boxUpper[j]) - origin);
  });
}
