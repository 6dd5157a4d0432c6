import type { CostPart } from './outcome';

/** The parts added up by one field, in the order of time or else the dearest first. Those that lack it make one total. */
export function totalsBy(
  parts: readonly CostPart[],
  field: 'rule' | 'employee' | 'day' | 'unit' | 'period' | 'job',
): CostPart[] {
  const totals = new Map<string | number | undefined, number>();
  for (const part of parts) totals.set(part[field], (totals.get(part[field]) ?? 0) + part.cost);
  const list = [...totals].map(([key, cost]): CostPart => (key === undefined ? { cost } : { [field]: key, cost }));
  const isInTime = field === 'day' || field === 'period';
  return list.sort((a, b) => (isInTime ? (a[field] ?? Infinity) - (b[field] ?? Infinity) : b.cost - a.cost));
}
