// The elimination step of a dense tableau, in AssemblyScript. A row is cut into blocks of eight doubles, and the
// blocks in which the pivot row is zero are skipped. `tableau-memory.ts` describes the arrays.

const BLOCK: usize = 64;
/** What cancellation leaves of zero. */
const NOISE = 1e-11;

function sum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Scales two entries, drops the noise, and returns their squares. */
function scale(address: usize, factor: v128): v128 {
  const old = v128.load(address);
  const scaled = v128.and(f64x2.mul(old, factor), f64x2.gt(f64x2.abs(old), f64x2.splat(NOISE)));
  v128.store(address, scaled);
  return f64x2.mul(scaled, scaled);
}

/** Adds a multiple of two entries of the pivot row, and returns the old entries times those. */
function addScaled(target: usize, source: usize, factor: v128): v128 {
  const old = v128.load(target);
  const entry = v128.load(source);
  v128.store(target, f64x2.add(old, f64x2.mul(factor, entry)));
  return f64x2.mul(old, entry);
}

/** Solves the row for the column's variable, and substitutes that in every other row. Returns the blocks changed. */
export function eliminate(
  entries: usize,
  norms: usize,
  blocks: usize,
  rowCount: usize,
  stride: usize,
  width: usize,
  row: usize,
  column: usize,
): usize {
  const pivotRow = entries + 8 * stride * row;
  const inverse = f64x2.splat(-1 / load<f64>(pivotRow + 8 * column));
  store<f64>(pivotRow + 8 * column, -1);
  let blocksEnd = blocks;
  let length: f64 = 0;
  for (let offset: usize = 0; offset < 8 * width; offset += BLOCK) {
    const at = pivotRow + offset;
    const front = f64x2.add(inline.always(scale(at, inverse)), inline.always(scale(at + 16, inverse)));
    const back = f64x2.add(inline.always(scale(at + 32, inverse)), inline.always(scale(at + 48, inverse)));
    const squares = inline.always(sum(f64x2.add(front, back)));
    length += squares;
    store<u32>(blocksEnd, offset);
    if (squares > 0) blocksEnd += 4;
  }
  store<f64>(norms + 8 * row, 1 + length);

  let changed: usize = 0;
  for (let i: usize = 0, first = entries; i < rowCount; i++, first += 8 * stride) {
    const factor = load<f64>(first + 8 * column);
    if (factor === 0 || i === row) continue;
    store<f64>(first + 8 * column, 0);
    if (abs(factor) < NOISE) continue;
    const factors = f64x2.splat(factor);
    let overlap = f64x2.splat(0);
    for (let block = blocks; block < blocksEnd; block += 4) {
      const target = first + load<u32>(block);
      const source = pivotRow + load<u32>(block);
      const front = f64x2.add(
        inline.always(addScaled(target, source, factors)),
        inline.always(addScaled(target + 16, source + 16, factors)),
      );
      const back = f64x2.add(
        inline.always(addScaled(target + 32, source + 32, factors)),
        inline.always(addScaled(target + 48, source + 48, factors)),
      );
      overlap = f64x2.add(overlap, f64x2.add(front, back));
    }
    // |r + f·p|² = |r|² + 2f·(r·p) + f²·|p|², where r has just lost its entry f.
    const norm = load<f64>(norms + 8 * i) + factor * (2 * inline.always(sum(overlap)) + factor * (length - 1));
    store<f64>(norms + 8 * i, max(1, norm));
    changed += (blocksEnd - blocks) >> 2;
  }
  return changed;
}
