// The inner loop of the path search, in AssemblyScript. `cost-table.ts` describes the memory.

/** An arc is its source state, its target state and its own cost, four bytes each. */
const ARC: usize = 12;

/**
 * For each arc, over a block of `rows` rows of `width` bytes:  today[source] = min(today[source], cost + tomorrow[target]).
 * It works four floats at a time, so it may pass the end of a row by three.
 */
export function relax(
  arcs: usize,
  arcCount: usize,
  cost: f32,
  today: usize,
  todayPlane: usize,
  todayRow: usize,
  tomorrow: usize,
  tomorrowPlane: usize,
  tomorrowRow: usize,
  rows: usize,
  width: usize,
): void {
  for (let arc = arcs, end = arcs + arcCount * ARC; arc < end; arc += ARC) {
    let write = today + <usize>load<u32>(arc) * todayPlane;
    let read = tomorrow + <usize>load<u32>(arc, 4) * tomorrowPlane;
    const step = f32x4.splat(cost + load<f32>(arc, 8));
    for (let row: usize = 0; row < rows; row++, write += todayRow, read += tomorrowRow) {
      for (let k: usize = 0; k < width; k += 16) {
        v128.store(write + k, f32x4.pmin(v128.load(write + k), f32x4.add(v128.load(read + k), step)));
      }
    }
  }
}

/** Sets the floats from one address up to another to infinity. */
export function clear(from: usize, to: usize): void {
  let at = from;
  for (; at + 16 <= to; at += 16) v128.store(at, f32x4.splat(Infinity));
  for (; at < to; at += 4) store<f32>(at, Infinity);
}
