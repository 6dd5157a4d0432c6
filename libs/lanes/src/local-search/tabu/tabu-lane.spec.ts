import { indexProblem, isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { bruteForce } from '@nint/testing';
import { Assignment } from './assignment';
import { tabuLane } from './tabu-lane';

const SIZE = 4;

/** Some cells off the diagonal are missing, and products join any two cells, a cell and itself too. */
function assignmentProblem(random) {
  const builder = new ProblemBuilder();
  const isHole = (cell) => cell % (SIZE + 1) !== 0 && random.next() < 0.15;
  const cells = new Int32Array(SIZE * SIZE).map((_, cell) => (isHole(cell) ? -1 : builder.addVariable(0, 1, true)));
  const present = [...cells].filter((j) => j >= 0);
  for (const j of present) builder.addLinear(OBJECTIVE, j, random.below(9));
  for (let k = 0; k < 80; k++)
    builder.addProduct(OBJECTIVE, random.pick(present), random.pick(present), random.below(19) - 9);
  const rows = new Int32Array(2 * SIZE).map(() => builder.addRow(1, 1));
  cells.forEach((j, cell) => {
    if (j >= 0) for (const i of [Math.floor(cell / SIZE), SIZE + (cell % SIZE)]) builder.addLinear(rows[i], j, 1);
  });
  const x = new Float64Array(present.length);
  for (let group = 0; group < SIZE; group++) x[cells[group * (SIZE + 1)]] = 1;
  return {
    problem: indexProblem(builder.build()),
    table: { groups: SIZE, slots: SIZE, cells, permutation: true, rows },
    x,
  };
}

it('keeps the objective through exchanges, and after a return', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const { problem, table, x } = assignmentProblem(random);
    const assignment = new Assignment(problem, table);
    assignment.reset(x);
    for (let move = 1; move <= 40; move++) {
      const [a, b] = [random.below(SIZE), random.below(SIZE)];
      if (move % 10 === 0) assignment.returnTo({ x, objective: objectiveValue(problem, x) });
      if (assignment.change(a, b) < Infinity) assignment.exchange(a, b);
      expect(isFeasible(problem, assignment.x)).toBe(true);
      expect(assignment.objective).toBeCloseTo(objectiveValue(problem, assignment.x), 9);
    }
  }
});

it('offers only assignments, and reaches the best that brute force finds', () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = new Random(seed);
    const { problem, table, x } = assignmentProblem(random);
    const offers = [];
    const context = {
      problem,
      random,
      structure: { choices: [table] },
      clock: new Clock(true),
      incumbent: () => ({ x }),
    };
    tabuLane({ ...context, offer: (found) => offers.push(found) }).next();
    expect(offers.every((found) => isFeasible(problem, found))).toBe(true);
    expect(Math.min(...offers.map((found) => objectiveValue(problem, found)))).toBe(bruteForce(problem).objective);
  }
});
