// Reflected Halpern iterations of PDHG in single precision, in AssemblyScript. Each vector instruction serves four
// rows, or four columns. `first-order/pdhg-memory.ts` describes the arrays.

/** The kernel's first bytes hold the address of each array, in the order of `ARRAYS` there. */
function address(slot: i32): usize {
  return <usize>load<u32>(<usize>(slot << 2));
}

const enum Slot {
  ColumnEnds,
  ColumnEntries,
  RowEnds,
  RowEntries,
  X,
  XAnchor,
  XStepped,
  XReflected,
  Cost,
  Lower,
  Upper,
  Target,
  Pull,
  Prices,
  Y,
  YAnchor,
  YStepped,
  RowLower,
  RowUpper,
  DualCap,
  DualDamping,
  Activities,
  Movement,
}

function sum(four: v128): f32 {
  return (
    f32x4.extract_lane(four, 0) +
    f32x4.extract_lane(four, 1) +
    f32x4.extract_lane(four, 2) +
    f32x4.extract_lane(four, 3)
  );
}

function clamp(value: v128, lower: v128, upper: v128): v128 {
  return f32x4.pmin(f32x4.pmax(value, lower), upper);
}

/** The inner products of four lines with a vector. A group of entries is four byte offsets, and then four values. */
function products(from: usize, to: usize, vector: usize): v128 {
  let total = f32x4.splat(0);
  for (let at = from; at < to; at += 32) {
    let gathered = v128.load32_zero(vector + load<u32>(at));
    gathered = v128.load32_lane(vector + load<u32>(at, 4), gathered, 1);
    gathered = v128.load32_lane(vector + load<u32>(at, 8), gathered, 2);
    gathered = v128.load32_lane(vector + load<u32>(at, 12), gathered, 3);
    total = f32x4.add(total, f32x4.mul(gathered, v128.load(at, 16)));
  }
  return total;
}

/** x⁺ = prox(x − τ(c − Aᵀy)) for the box and pull·|x − target|. Returns ‖x⁺ − x‖². */
function primalStep(bytes: usize, step: f32, weight: f32): f32 {
  const ends = address(Slot.ColumnEnds);
  const entries = address(Slot.ColumnEntries);
  const y = address(Slot.Y);
  const x = address(Slot.X);
  const tau = f32x4.splat(step);
  const share = f32x4.splat(weight);
  let moved = f32x4.splat(0);
  let from = entries;
  for (let at: usize = 0; at < bytes; at += 16) {
    const to = entries + load<u32>(ends + (at >> 2));
    const slope = f32x4.sub(v128.load(address(Slot.Cost) + at), inline.always(products(from, to, y)));
    from = to;
    const old = v128.load(x + at);
    const free = f32x4.sub(old, f32x4.mul(tau, slope));
    const reach = f32x4.mul(tau, v128.load(address(Slot.Pull) + at));
    const pulled = clamp(v128.load(address(Slot.Target) + at), f32x4.sub(free, reach), f32x4.add(free, reach));
    const next = clamp(pulled, v128.load(address(Slot.Lower) + at), v128.load(address(Slot.Upper) + at));
    const change = f32x4.sub(next, old);
    const reflected = f32x4.add(next, change);
    const anchor = v128.load(address(Slot.XAnchor) + at);
    moved = f32x4.add(moved, f32x4.mul(change, change));
    v128.store(address(Slot.XStepped) + at, next);
    v128.store(address(Slot.XReflected) + at, reflected);
    v128.store(x + at, f32x4.add(anchor, f32x4.mul(share, f32x4.sub(reflected, anchor))));
  }
  return sum(moved);
}

/** y⁺ = prox(y − σA(2x⁺ − x)) for the rows' sides and their penalties. Returns ‖y⁺ − y‖². */
function dualStep(bytes: usize, step: f32, weight: f32): f32 {
  const ends = address(Slot.RowEnds);
  const entries = address(Slot.RowEntries);
  const x = address(Slot.XReflected);
  const y = address(Slot.Y);
  const inverse = f32x4.splat(1 / step);
  const share = f32x4.splat(weight);
  let moved = f32x4.splat(0);
  let from = entries;
  for (let at: usize = 0; at < bytes; at += 16) {
    const to = entries + load<u32>(ends + (at >> 2));
    const old = v128.load(y + at);
    const shifted = f32x4.sub(inline.always(products(from, to, x)), f32x4.mul(inverse, old));
    from = to;
    const held = clamp(shifted, v128.load(address(Slot.RowLower) + at), v128.load(address(Slot.RowUpper) + at));
    const damped = f32x4.add(inverse, v128.load(address(Slot.DualDamping) + at));
    const cap = v128.load(address(Slot.DualCap) + at);
    const next = clamp(f32x4.div(f32x4.sub(held, shifted), damped), f32x4.neg(cap), cap);
    const change = f32x4.sub(next, old);
    const anchor = v128.load(address(Slot.YAnchor) + at);
    moved = f32x4.add(moved, f32x4.mul(change, change));
    v128.store(address(Slot.YStepped) + at, next);
    v128.store(y + at, f32x4.add(anchor, f32x4.mul(share, f32x4.sub(f32x4.add(next, change), anchor))));
  }
  return sum(moved);
}

/** Takes `count` iterations, of which the first is number `first` since the anchors were set. */
export function iterate(columns: i32, rows: i32, first: i32, count: i32, tau: f32, sigma: f32): void {
  for (let k = first; k < first + count; k++) {
    const weight = <f32>(k + 1) / <f32>(k + 2);
    store<f32>(address(Slot.Movement), primalStep(<usize>(columns << 2), tau, weight));
    store<f32>(address(Slot.Movement), dualStep(<usize>(rows << 2), sigma, weight), 4);
  }
}

function multiply(lines: i32, ends: usize, entries: usize, vector: usize, result: usize): void {
  let from = entries;
  for (let at: usize = 0; at < <usize>(lines << 2); at += 16) {
    const to = entries + load<u32>(ends + (at >> 2));
    v128.store(result + at, inline.always(products(from, to, vector)));
    from = to;
  }
}

/** Ax⁺ and Aᵀy⁺. */
export function evaluate(columns: i32, rows: i32): void {
  multiply(rows, address(Slot.RowEnds), address(Slot.RowEntries), address(Slot.XStepped), address(Slot.Activities));
  multiply(
    columns,
    address(Slot.ColumnEnds),
    address(Slot.ColumnEntries),
    address(Slot.YStepped),
    address(Slot.Prices),
  );
}
