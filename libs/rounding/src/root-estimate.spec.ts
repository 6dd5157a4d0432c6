import { indexProblem, OBJECTIVE, objectiveValue, ProblemBuilder } from '@nint/model';
import { Clock } from '@nint/numerics';
import { RootEstimator } from './root-estimate';

/** Covers the edges of a cycle of five. The relaxation's optimum is 2.5, with every variable at a half. */
function oddCycle() {
  const builder = new ProblemBuilder();
  for (let j = 0; j < 5; j++) builder.addLinear(OBJECTIVE, builder.addVariable(0, 1, true), 1);
  for (let j = 0; j < 5; j++) {
    const row = builder.addRow(1, Infinity);
    for (const end of [j, (j + 1) % 5]) builder.addLinear(row, end, 1);
  }
  return indexProblem(builder.build());
}

function twoThreads() {
  let [claims, held] = [0, null];
  const rootEstimate = { claim: () => claims++ === 0, read: () => held, write: (estimate) => (held = estimate) };
  const [problem, clock] = [oddCycle(), new Clock(true)];
  const open = () => new RootEstimator({ problem, clock, timeBudget: 1, pool: { rootEstimate } });
  return { problem, clock, owner: open(), other: open() };
}

function finish(steps) {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

test('the first thread to ask makes the estimate, and the other waits for it', () => {
  const { problem, owner, other } = twoThreads();
  const [making, waiting] = [owner.first(false), other.first(false)];
  expect([making.next().value, waiting.next().value]).toEqual(['worked', 'idle']);
  const estimate = finish(making);
  expect(objectiveValue(problem, estimate.x)).toBeCloseTo(2.5, 2);
  expect(finish(waiting)).toBe(estimate);
  expect([owner.isOwner, other.isOwner]).toEqual([true, false]);
});

test('a thread that has waited in vain makes its own estimate', () => {
  const { problem, clock, owner, other } = twoThreads();
  owner.first(false).next();
  const waiting = other.first(false);
  waiting.next();
  clock.spend(clock.operationsIn(1));
  expect(objectiveValue(problem, finish(waiting).x)).toBeCloseTo(2.5, 2);
});
