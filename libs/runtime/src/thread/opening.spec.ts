import { modelLane, openingOf } from '@nint/lanes';
import { Random } from '@nint/numerics';
import { planModel } from '@nint/problems/model';
import { facilityLocation, modelOf, randomProblem } from '@nint/testing';
import { settingsOf } from '../options';

function secondThread(problem, options = {}) {
  const { plan } = planModel(modelOf(problem), settingsOf({ threads: 2, ...options }));
  const lanes = plan.lanes.filter(({ thread }) => thread === 1);
  const lp = lanes.some(({ method }) => (modelLane(method).needs?.(plan.problem) ?? 'none') !== 'none');
  return { opens: openingOf(plan.problem, lanes).lanes.map(({ method }) => method), lp };
}

const QUBO = randomProblem(new Random(1), { binaries: 50, rows: 0, products: 300 });

test('annealing opens a QUBO, whose searches need no LP', () => {
  expect(secondThread(QUBO)).toEqual({ opens: ['linear-anneal'], lp: false });
});

test('a forced strategy that needs an LP has it from the start', () => {
  expect(secondThread(QUBO, { strategy: 'binary', penaltyOnly: true })).toEqual({ opens: [], lp: true });
});

test('so has a mixed model', () => {
  expect(secondThread(facilityLocation(new Random(1), 5, 6, true))).toEqual({ opens: [], lp: true });
});
