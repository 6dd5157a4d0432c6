import { type Model, OBJECTIVE, type Problem, ProblemBuilder, type Sense } from '@nint/model';
import type { Random } from '@nint/numerics';

export interface Shape {
  readonly binaries: number;
  /** Integers with up to four values, some of them negative. */
  readonly integers?: number;
  readonly continuous?: number;
  readonly rows: number;
  /** Products of integers, in the objective and in each second row. */
  readonly products?: number;
  readonly rowProducts?: number;
  /** Moves the rows' sides at random, so that no point need hold them all. */
  readonly mayBeInfeasible?: boolean;
}

/** A small problem with equalities, inequalities and ranges, all of which hold at one hidden point. */
export function randomProblem(random: Random, shape: Shape): Problem {
  const { binaries, integers = 0, continuous = 0, products = 0, rowProducts = 0 } = shape;
  const builder = new ProblemBuilder();
  const coefficient = (): number => (1 + random.below(9)) * random.pick([1, 1, -1, -1, 0.5]);
  const hidden = Array.from({ length: binaries + integers + continuous }, (_, j) => {
    const isInteger = j < binaries + integers;
    const lower = j < binaries ? 0 : random.below(4) - 2;
    const range = j < binaries ? 1 : 1 + random.below(3);
    builder.addLinear(OBJECTIVE, builder.addVariable(lower, lower + range, isInteger), coefficient());
    return lower + (isInteger ? random.below(range + 1) : (range * random.below(9)) / 8);
  });
  const addProducts = (row: number, count: number): number => {
    let sum = 0;
    for (let k = 0; k < count; k++) {
      const [a, b, c] = [random.below(binaries + integers), random.below(binaries + integers), coefficient()];
      builder.addProduct(row, a, b, c);
      sum += c * hidden[a] * hidden[b];
    }
    return sum;
  };

  builder.offset = random.below(10);
  addProducts(OBJECTIVE, products);
  for (let i = 0; i < shape.rows; i++) {
    const row = builder.addRow();
    let activity = addProducts(row, i % 2 === 0 ? rowProducts : 0);
    for (let terms = 1 + random.below(5); terms > 0; terms--) {
      const [j, c] = [random.below(hidden.length), coefficient()];
      builder.addLinear(row, j, c);
      activity += c * hidden[j];
    }
    if (shape.mayBeInfeasible) activity += random.below(5) - 2;
    const kind = random.pick(['equal', 'below', 'below', 'above', 'above', 'range']);
    const room = (): number => (kind === 'equal' ? 0 : random.below(4));
    if (kind !== 'below') builder.rowLower[row] = activity - room();
    if (kind !== 'above') builder.rowUpper[row] = activity + room();
  }
  return builder.build();
}

/** Names the variables x0, x1, … and the rows r0, r1, …. */
export function modelOf(problem: Problem, sense: Sense = 'min'): Model {
  const names = (prefix: string, length: number): string[] => Array.from({ length }, (_, k) => `${prefix}${k}`);
  return {
    name: 'sample',
    sense,
    variableNames: names('x', problem.variableCount),
    rowNames: names('r', problem.rowCount),
    problem,
    warnings: [],
  };
}
