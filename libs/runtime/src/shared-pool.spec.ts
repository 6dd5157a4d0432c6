import { SharedIncumbent } from './shared-incumbent';

function twoThreads(variableCount) {
  const { pool, buffer } = SharedIncumbent.create(variableCount);
  return [pool, new SharedIncumbent(buffer).pool];
}

const onesFrom = (first, count = 40) =>
  Float64Array.from({ length: 400 }, (_, j) => Number(j >= first && j < first + count));

test('the pool keeps the best solutions that differ, and of two that are alike the better', () => {
  const [mine, theirs] = twoThreads(400);
  for (let k = 0; k < 9; k++) mine.add({ x: onesFrom(40 * k), objective: 20 - k });
  mine.add({ x: onesFrom(320, 41), objective: 12.5 });
  mine.add({ x: onesFrom(280, 41), objective: 1 });
  expect(theirs.solutions().map(({ objective }) => objective)).toEqual([1, 12, 14, 15, 16, 17]);
  expect(theirs.solutions()[0].x).toEqual(onesFrom(280, 41));
});

test('bounds from two threads are intersected, and are the same object until they narrow', () => {
  const [mine, theirs] = twoThreads(2);
  expect(mine.bounds()).toBeNull();
  mine.narrow({ lower: Float64Array.of(-3, 1), upper: Float64Array.of(-1, 9) });
  theirs.narrow({ lower: Float64Array.of(-2, 0), upper: Float64Array.of(5, 4) });
  const bounds = mine.bounds();
  expect(bounds).toEqual({ lower: Float64Array.of(-2, 1), upper: Float64Array.of(-1, 4) });
  theirs.narrow(bounds);
  expect(mine.bounds()).toBe(bounds);
});

test('a relaxed point reaches the other threads, and leaves the incumbent alone', () => {
  const shared = SharedIncumbent.create(2);
  const point = { x: Float64Array.of(0.5, 1), reducedCosts: Float64Array.of(0, -2) };
  shared.post({ x: Float64Array.of(1, 1), objective: 3 });
  shared.pool.shareRelaxedPoint(point);
  const other = new SharedIncumbent(shared.buffer);
  expect(other.pool.relaxedPoint()).toEqual(point);
  expect(other.best()).toEqual({ x: Float64Array.of(1, 1), objective: 3 });
});

test('one thread claims the estimate of the root, and the others read each version of it', () => {
  const { pool, buffer } = SharedIncumbent.create(2, 3);
  const [mine, theirs] = [pool.rootEstimate, new SharedIncumbent(buffer).pool.rootEstimate];
  expect([mine.claim(), theirs.claim(), theirs.read()]).toEqual([true, false, null]);
  for (const primalWeight of [2, 5]) {
    const [x, reducedCosts] = [Float64Array.of(0.5, primalWeight), Float64Array.of(0, -2)];
    const estimate = { x, reducedCosts, duals: Float64Array.of(1, 0, -3), primalWeight };
    mine.write(estimate);
    expect(theirs.read()).toEqual(estimate);
    expect(theirs.read()).toBe(theirs.read());
  }
  expect(pool.solutions()).toEqual([]);
});
