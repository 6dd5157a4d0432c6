/** The cost of each unit by which a rule is broken; null for a hard rule. */
export type Weight = number | null;

/** One side of a range. */
export interface Limit {
  readonly side: 'least' | 'most';
  readonly limit: number;
  readonly weight: Weight;
}

export function excessOver({ side, limit }: Pick<Limit, 'side' | 'limit'>, value: number): number {
  return Math.max(0, side === 'most' ? value - limit : limit - value);
}

/** What a breach of some size costs: without end, if the rule is hard. */
export function costOfBreach(weight: Weight, amount: number): number {
  return amount > 0 ? (weight ?? Infinity) * amount : 0;
}

export function costUnder(limits: readonly Limit[], value: number): number {
  let cost = 0;
  for (const limit of limits) cost += costOfBreach(limit.weight, excessOver(limit, value));
  return cost;
}

/** The values that the hard limits leave. */
export function hardRange(limits: readonly Limit[]): { least: number; most: number } {
  const range = { least: -Infinity, most: Infinity };
  for (const { side, limit, weight } of limits) {
    if (weight === null) range[side] = (side === 'least' ? Math.max : Math.min)(range[side], limit);
  }
  return range;
}
