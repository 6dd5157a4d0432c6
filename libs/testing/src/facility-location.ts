import { OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import type { Random } from '@nint/numerics';

/**
 * Capacitated facility location in the unit square: a binary for each site, and a continuous share of each customer's
 * demand for each. `linked` adds the rows share ≤ open, which cut off no solution but make the LP much tighter.
 */
export function facilityLocation(random: Random, sites: number, customers: number, linked: boolean): Problem {
  const builder = new ProblemBuilder();
  const place = (): [number, number] => [random.next(), random.next()];
  const demands = Array.from({ length: customers }, () => ({
    at: place(),
    size: 5 + random.below(31),
    row: builder.addRow(1, 1),
  }));
  const total = demands.reduce((sum, { size }) => sum + size, 0);
  for (let site = 0; site < sites; site++) {
    const [east, north] = place();
    const capacity = Math.ceil((total / sites) * random.between(2, 5));
    const open = builder.addVariable(0, 1, true);
    const load = builder.addRow(-Infinity, 0);
    builder.addLinear(
      OBJECTIVE,
      open,
      Math.round(random.between(20, 100) + random.between(10, 30) * Math.sqrt(capacity)),
    );
    builder.addLinear(load, open, -capacity);
    for (const { at, size, row } of demands) {
      const share = builder.addVariable(0, 1);
      builder.addLinear(OBJECTIVE, share, Math.round(10 * size * Math.hypot(at[0] - east, at[1] - north)));
      builder.addLinear(row, share, 1);
      builder.addLinear(load, share, size);
      if (!linked) continue;
      const link = builder.addRow(-Infinity, 0);
      builder.addLinear(link, share, 1);
      builder.addLinear(link, open, -1);
    }
  }
  return builder.build();
}
