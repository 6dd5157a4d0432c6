// Loops that do nothing but multiply and add, or read, in the instructions that the vector kernel uses.

/** 40 multiply-adds a round, in ten chains, so that none waits for its own result. */
export function multiplyAdd(rounds: i32, factor: f32): f32 {
  const k = f32x4.splat(factor);
  let a = f32x4.splat(1),
    b = f32x4.splat(2),
    c = f32x4.splat(3),
    d = f32x4.splat(4),
    e = f32x4.splat(5);
  let f = f32x4.splat(6),
    g = f32x4.splat(7),
    h = f32x4.splat(8),
    i = f32x4.splat(9),
    j = f32x4.splat(10);
  for (let round = 0; round < rounds; round++) {
    a = f32x4.add(k, f32x4.mul(k, a));
    b = f32x4.add(k, f32x4.mul(k, b));
    c = f32x4.add(k, f32x4.mul(k, c));
    d = f32x4.add(k, f32x4.mul(k, d));
    e = f32x4.add(k, f32x4.mul(k, e));
    f = f32x4.add(k, f32x4.mul(k, f));
    g = f32x4.add(k, f32x4.mul(k, g));
    h = f32x4.add(k, f32x4.mul(k, h));
    i = f32x4.add(k, f32x4.mul(k, i));
    j = f32x4.add(k, f32x4.mul(k, j));
  }
  const first = f32x4.add(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)), e);
  const second = f32x4.add(f32x4.add(f32x4.add(f, g), f32x4.add(h, i)), j);
  return f32x4.extract_lane(f32x4.add(first, second), 0);
}

/** Reads the first `bytes` of memory, once for each round. */
export function read(rounds: i32, bytes: usize): i32 {
  let a = i32x4.splat(0),
    b = a,
    c = a,
    d = a;
  for (let round = 0; round < rounds; round++) {
    for (let at: usize = 0; at < bytes; at += 64) {
      a = i32x4.add(a, v128.load(at, 0));
      b = i32x4.add(b, v128.load(at, 16));
      c = i32x4.add(c, v128.load(at, 32));
      d = i32x4.add(d, v128.load(at, 48));
    }
  }
  return i32x4.extract_lane(i32x4.add(i32x4.add(a, b), i32x4.add(c, d)), 0);
}
