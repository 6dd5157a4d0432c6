import { Random } from '@nint/numerics';
import { randomProblem } from '@nint/testing';
import { TreeShare } from './tree-share';

/** The tree's part after each tenth of a second of its time, where the incumbent costs 100. */
function partsUnder(boundAt) {
  const problem = randomProblem(new Random(1), { binaries: 8, rows: 4 });
  let time = 0;
  const incumbent = () => ({ objective: 100 });
  const share = new TreeShare({ problem, timeBudget: 10, incumbent, provedBound: () => boundAt(time) });
  return Array.from({ length: 20 }, (_, step) => share.partAfter((time = step / 10)));
}

test('a tree that stalls far from the incumbent loses its time after a trial, but never all of it', () => {
  const parts = partsUnder(() => 50);
  expect(parts[3]).toBe(parts[0]);
  expect(parts.at(-1)).toBeLessThan(parts[0] / 10);
  expect(parts.at(-1)).toBeGreaterThan(0);
});

test.each([
  ['whose bound rises fast enough to close the gap', (time) => 20 + 30 * time],
  ['that stalls close to the incumbent', () => 99],
])('a tree %s gets more time', (_, boundAt) => {
  const parts = partsUnder(boundAt);
  expect(parts.at(-1)).toBeGreaterThan(parts[0]);
});

test.each([() => -Infinity, (time) => (time > 1 ? 0 : -Infinity)])(
  'the part is finite with no bound yet',
  (boundAt) => {
    expect(partsUnder(boundAt).every((part) => part > 0 && part < Infinity)).toBe(true);
  },
);
