import type { Problem } from '@nint/model';

/** Two rows whose ratios differ by more than rounding, and by less than this, meet where no tolerance can tell. */
const TILT = { least: 1e-14, most: 1e-6 };
/** A tilt matters only along a variable with a wider range. */
const WIDE_RANGE = 1e6;
/** Rows are grouped by the logarithms of their ratios, in steps of one over this. */
const GROUPING = 1024;

/** The first row that is nearly, but not quite, parallel to an earlier one; or −1. */
export function nearlyParallelRow({ rows: { start, index, value }, rowCount, lower, upper }: Problem): number {
  const groups = new Map<number, number>();
  const isWide = (k: number): boolean => upper[index[k]] - lower[index[k]] >= WIDE_RANGE;
  const tiltBetween = (a: number, b: number): number => {
    let tilt = start[a + 1] - start[a] === start[b + 1] - start[b] ? 0 : Infinity;
    for (let k = start[a], other = start[b]; k < start[a + 1] && tilt < Infinity; k++, other++) {
      const ratio = value[k] / value[start[a]] / (value[other] / value[start[b]]);
      tilt = index[k] === index[other] ? Math.max(tilt, Math.abs(ratio - 1)) : Infinity;
    }
    return tilt;
  };
  for (let i = 0; i < rowCount; i++) {
    let wide = 0;
    for (let k = start[i]; k < start[i + 1]; k++) wide += Number(isWide(k));
    // One such variable alone is held by the row itself.
    if (wide < 2) continue;
    let key = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      const size = Math.round(GROUPING * Math.log(Math.abs(value[k] / value[start[i]])));
      key = (Math.imul(Math.imul(key, 1000003) + index[k], 7919) + size) | 0;
    }
    const earlier = groups.get(key);
    const tilt = earlier === undefined ? 0 : tiltBetween(i, earlier);
    if (tilt > TILT.least && tilt < TILT.most) return i;
    groups.set(key, i);
  }
  return -1;
}
