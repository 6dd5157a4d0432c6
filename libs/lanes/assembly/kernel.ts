// The inner loop of the `both` engine, in AssemblyScript. `twin-kernel.ts` is the same in plain TypeScript, and
// `kernel-memory.ts` describes the arrays. A value of all 16 replicas is 64 bytes: four f32x4 vectors.

const ENTRY: usize = 8;
const PRODUCT: usize = 12;
const VARIABLE: usize = 32;
const ROW: usize = 16;

let variableCount: usize, rowCount: usize;
let position: usize, velocity: usize, force: usize, multiplier: usize;
let variables: usize, rows: usize, signs: usize, corners: usize;
let slopeStart: usize, slopeEntries: usize, slopeProductStart: usize, slopeProducts: usize;
let rowStart: usize, rowEntries: usize, rowProductStart: usize, rowProducts: usize;

/** Reads the sizes and the addresses, which stand at address 0 in this order. */
export function open(): void {
  variableCount = load<u32>(0);
  rowCount = load<u32>(4);
  position = load<u32>(8);
  velocity = load<u32>(12);
  force = load<u32>(16);
  multiplier = load<u32>(20);
  variables = load<u32>(24);
  rows = load<u32>(28);
  slopeStart = load<u32>(32);
  slopeEntries = load<u32>(36);
  slopeProductStart = load<u32>(40);
  slopeProducts = load<u32>(44);
  rowStart = load<u32>(48);
  rowEntries = load<u32>(52);
  rowProductStart = load<u32>(56);
  rowProducts = load<u32>(60);
  signs = load<u32>(64);
  corners = load<u32>(68);
}

function addScaled(sum: v128, factor: v128, address: usize): v128 {
  return f32x4.add(sum, f32x4.mul(factor, v128.load(address)));
}

function addProduct(sum: v128, factor: v128, first: usize, second: usize): v128 {
  return addScaled(sum, f32x4.mul(factor, v128.load(first)), second);
}

function clamp(value: v128, lower: v128, upper: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, lower), upper);
}

/** force = y·(t − clamp(t)) with t = activity + λ/y, up to the row's cap; the multiplier λ moves towards the force. */
function pressRow(row: usize, at: usize, activity: v128, rate: v128): void {
  const weight = v128.load32_splat(row, 8);
  const old = v128.load(multiplier + at);
  const shifted = f32x4.add(activity, f32x4.div(old, weight));
  const inside = clamp(shifted, v128.load32_splat(row, 0), v128.load32_splat(row, 4));
  const cap = v128.load32_splat(row, 12);
  const pressure = clamp(f32x4.mul(weight, f32x4.sub(shifted, inside)), f32x4.neg(cap), cap);
  v128.store(force + at, pressure);
  const moved = f32x4.add(old, f32x4.mul(rate, f32x4.sub(pressure, old)));
  // A multiplier that fades for long would become subnormal, and slow every operation on it.
  v128.store(multiplier + at, v128.and(moved, f32x4.gt(f32x4.abs(moved), f32x4.splat(1e-12))));
}

function moveVariable(variable: usize, at: usize, gathered: v128, momentum: v128): v128 {
  const one = f32x4.splat(1);
  const u = v128.load(position + at);
  let slope = f32x4.add(
    f32x4.add(gathered, v128.load32_splat(variable, 0)),
    f32x4.mul(u, v128.load32_splat(variable, 4)),
  );
  const halfRange = v128.load32_splat(variable, 16);
  const isGeneral = load<f32>(variable, 16) > 0.5;
  if (isGeneral) {
    const x = f32x4.mul(halfRange, f32x4.add(u, one));
    const cell = f32x4.pmin(f32x4.floor(x), f32x4.sub(f32x4.add(halfRange, halfRange), one));
    const fraction = f32x4.sub(x, cell);
    const tilt = f32x4.sub(one, f32x4.add(fraction, fraction));
    slope = f32x4.add(slope, f32x4.mul(tilt, v128.load32_splat(variable, 12)));
  }
  let speed = f32x4.sub(
    f32x4.mul(momentum, v128.load(velocity + at)),
    f32x4.mul(slope, v128.load32_splat(variable, 8)),
  );
  const free = f32x4.add(u, speed);
  const moved = clamp(free, f32x4.neg(one), one);
  speed = v128.and(speed, v128.and(f32x4.eq(free, moved), f32x4.gt(f32x4.abs(speed), f32x4.splat(1e-12))));
  v128.store(position + at, moved);
  v128.store(velocity + at, speed);
  return moved;
}

/** One pass over the rows, or over the variables. Both gather Σ c·a + Σ c·a·b for a line, and then act on it. */
function sweep(
  overRows: bool,
  count: usize,
  start: usize,
  entries: usize,
  productStart: usize,
  products: usize,
  factor: v128,
): void {
  for (let line: usize = 0; line < count; line++) {
    let a = f32x4.splat(0),
      b = a,
      c = a,
      d = a;
    const end = entries + ENTRY * load<u32>(start + 4 * line, 4);
    for (let entry = entries + ENTRY * load<u32>(start + 4 * line); entry < end; entry += ENTRY) {
      const source: usize = load<u32>(entry);
      const coefficient = v128.load32_splat(entry, 4);
      a = f32x4.add(a, f32x4.mul(coefficient, v128.load(source, 0)));
      b = f32x4.add(b, f32x4.mul(coefficient, v128.load(source, 16)));
      c = f32x4.add(c, f32x4.mul(coefficient, v128.load(source, 32)));
      d = f32x4.add(d, f32x4.mul(coefficient, v128.load(source, 48)));
    }
    const last = products + PRODUCT * load<u32>(productStart + 4 * line, 4);
    for (let term = products + PRODUCT * load<u32>(productStart + 4 * line); term < last; term += PRODUCT) {
      const first: usize = load<u32>(term);
      const second: usize = load<u32>(term, 4);
      const coefficient = v128.load32_splat(term, 8);
      a = inline.always(addProduct(a, coefficient, first, second));
      b = inline.always(addProduct(b, coefficient, first + 16, second + 16));
      c = inline.always(addProduct(c, coefficient, first + 32, second + 32));
      d = inline.always(addProduct(d, coefficient, first + 48, second + 48));
    }
    const at = line * 64;
    if (overRows) {
      const row = rows + ROW * line;
      inline.always(pressRow(row, at, a, factor));
      inline.always(pressRow(row, at + 16, b, factor));
      inline.always(pressRow(row, at + 32, c, factor));
      inline.always(pressRow(row, at + 48, d, factor));
    } else {
      const variable = variables + VARIABLE * line;
      inline.always(moveVariable(variable, at, a, factor));
      inline.always(moveVariable(variable, at + 16, b, factor));
      inline.always(moveVariable(variable, at + 32, c, factor));
      inline.always(moveVariable(variable, at + 48, d, factor));
    }
  }
}

export function advance(steps: i32, momentum: f32, multiplierRate: f32): void {
  for (let step = 0; step < steps; step++) {
    sweep(true, rowCount, rowStart, rowEntries, rowProductStart, rowProducts, f32x4.splat(multiplierRate));
    sweep(false, variableCount, slopeStart, slopeEntries, slopeProductStart, slopeProducts, f32x4.splat(momentum));
  }
}

/** Bit r of a variable's word says that replica r has it below zero. */
function storeSigns(variable: usize, a: v128, b: v128, c: v128, d: v128): void {
  const low = i32x4.bitmask(a) | (i32x4.bitmask(b) << 4);
  store<u16>(signs + 2 * variable, low | (i32x4.bitmask(c) << 8) | (i32x4.bitmask(d) << 12));
}

export function snap(): void {
  for (let byte: usize = 0; byte < 256; byte++) {
    for (let bit: usize = 0; bit < 8; bit++) store<f32>(corners + 32 * byte + 4 * bit, (byte >> bit) & 1 ? -1 : 1);
  }
  for (let j: usize = 0, at = position; j < variableCount; j++, at += 64) {
    storeSigns(j, v128.load(at, 0), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48));
  }
}

/** The neighbours' corners are read as two bytes each, not 64, so that even a million of them stay in the cache. */
export function bifurcate(steps: i32): void {
  const noFriction = f32x4.splat(1);
  const signsOffset = signs - (position >> 5);
  const table = corners;
  for (let step = 0; step < steps; step++) {
    for (let j: usize = 0, entry = slopeEntries; j < variableCount; j++) {
      let a = f32x4.splat(0),
        b = a,
        c = a,
        d = a;
      for (const end = slopeEntries + ENTRY * load<u32>(slopeStart + 4 * j, 4); entry < end; entry += ENTRY) {
        const word = signsOffset + (load<u32>(entry) >> 5);
        const low = table + 32 * usize(load<u8>(word));
        const high = table + 32 * usize(load<u8>(word, 1));
        const coefficient = v128.load32_splat(entry, 4);
        a = f32x4.add(a, f32x4.mul(coefficient, v128.load(low, 0)));
        b = f32x4.add(b, f32x4.mul(coefficient, v128.load(low, 16)));
        c = f32x4.add(c, f32x4.mul(coefficient, v128.load(high, 0)));
        d = f32x4.add(d, f32x4.mul(coefficient, v128.load(high, 16)));
      }
      const variable = variables + VARIABLE * j;
      a = inline.always(moveVariable(variable, 64 * j, a, noFriction));
      b = inline.always(moveVariable(variable, 64 * j + 16, b, noFriction));
      c = inline.always(moveVariable(variable, 64 * j + 32, c, noFriction));
      d = inline.always(moveVariable(variable, 64 * j + 48, d, noFriction));
      inline.always(storeSigns(j, a, b, c, d));
    }
  }
}
