import { parseProblem } from './read-problem';
import { stopgapSolution } from './stopgap';

async function stopgapOf(text: string) {
  const found = stopgapSolution((await parseProblem(text, 'model.lp')).problem);
  return found && { x: [...found.x], objective: found.objective };
}

test('a packing is filled from zero', async () => {
  const packing = 'max\n a + b + c\nst\n a + b <= 1\n b + c <= 1\nbinary\n a b c\nend';
  expect(await stopgapOf(packing)).toEqual({ x: [1, 0, 1], objective: -2 });
});

test('a cover is thinned from its upper bounds', async () => {
  const cover = 'min\n 3 a + b + 3 c\nst\n a + b >= 1\n b + c >= 1\nbinary\n a b c\nend';
  expect(await stopgapOf(cover)).toEqual({ x: [0, 1, 0], objective: 1 });
});

test('there is none where neither start is feasible', async () => {
  expect(await stopgapOf('min\n a + b\nst\n a + b = 1\nbinary\n a b\nend')).toBeNull();
});
