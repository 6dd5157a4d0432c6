import { parseModel } from '@nint/formats';
import { trivialSolution } from './trivial-heuristic';

async function solutionOf(text: string) {
  const found = trivialSolution((await parseModel(text, { format: 'lp' })).problem);
  return found && { x: [...found.x], objective: found.objective };
}

test('a packing is filled from zero', async () => {
  const packing = 'max\n a + b + c\nst\n a + b <= 1\n b + c <= 1\nbinary\n a b c\nend';
  expect(await solutionOf(packing)).toEqual({ x: [1, 0, 1], objective: -2 });
});

test('a cover is thinned from its upper bounds', async () => {
  const cover = 'min\n 3 a + b + 3 c\nst\n a + b >= 1\n b + c >= 1\nbinary\n a b c\nend';
  expect(await solutionOf(cover)).toEqual({ x: [0, 1, 0], objective: 1 });
});

test('there is none where neither start is feasible', async () => {
  expect(await solutionOf('min\n a + b\nst\n a + b = 1\nbinary\n a b\nend')).toBeNull();
});
