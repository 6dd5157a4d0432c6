// Between threads and services, a roster travels as a point: each employee's choices, one line after another.
import type { Grid, Roster } from './roster';

export function pointOfGrid({ period: { days } }: Roster, grid: Grid): Float64Array {
  const x = new Float64Array(grid.length * days);
  grid.forEach((line, employee) => x.set(line, employee * days));
  return x;
}

export function gridOf({ period: { days }, employees }: Roster, x: Float64Array): Int16Array[] {
  return employees.map((_, employee) => new Int16Array(x.subarray(employee * days, (employee + 1) * days)));
}
