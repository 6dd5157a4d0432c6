import { deletionFilterSync } from './deletion-filter';
import { range } from './lists';

const holding = (conflict: number[]) => (rest: number[]) => conflict.every((member) => rest.includes(member));

test('leaves exactly the conflict, in far fewer trials than there are members', () => {
  const isInfeasible = jest.fn(holding([3, 500, 999]));
  expect(deletionFilterSync(range(0, 1000), isInfeasible, () => true)).toEqual([3, 500, 999]);
  expect(isInfeasible.mock.calls.length).toBeLessThan(70);
});

test('what is left when the time runs out is still a conflict', () => {
  let trials = 4;
  const kept = deletionFilterSync(range(0, 64), holding([1, 9]), () => trials-- > 0);
  expect(kept).toEqual(range(0, 16));
});
