import { indexProblem, objectiveValue, type Problem, ProblemBuilder, OBJECTIVE } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { randomProblem } from '@nint/testing';
import { LpEngines } from '../engines';
import { Pdhg } from './pdhg';

const open = (problem: Problem) => new Pdhg(indexProblem(problem), new Clock(true));

/** min −x over 0 ≤ x ≤ 10 with 4x ≤ 8. */
function oneRow(): Problem {
  const builder = new ProblemBuilder();
  builder.addLinear(OBJECTIVE, builder.addVariable(0, 10), -1);
  builder.addLinear(builder.addRow(-Infinity, 8), 0, 4);
  return builder.build();
}

describe('Pdhg', () => {
  it('reaches the optimal value that the simplex method finds, also after a change of costs', async () => {
    const engines = await LpEngines.load('highs', new Clock(true));
    for (let seed = 0; seed < 30; seed++) {
      const problem = randomProblem(new Random(seed), { binaries: 10, integers: 5, continuous: 7, rows: 5 + seed });
      const program = engines.openRepeated(problem);
      const pdhg = open(problem);
      for (const cost of [problem.cost, problem.cost.map((c, j) => (j % 3 ? c : -c))]) {
        program.setCosts(cost);
        expect(program.solve(10)).toBe('optimal');
        pdhg.setCosts(cost);
        pdhg.advance(10_000);
        const valueOf = (x: Float64Array) => objectiveValue({ ...problem, cost }, x);
        expect(valueOf(pdhg.point())).toBeCloseTo(valueOf(program.point()), 1);
        expect(Math.max(...Object.values(pdhg.errors()))).toBeLessThan(1e-2);
      }
      program.dispose();
    }
  });

  it('gives duals and reduced costs in the units of the problem', () => {
    const pdhg = open(oneRow());
    pdhg.advance(500);
    expect(pdhg.duals()[0]).toBeCloseTo(-0.25, 4);
    expect(pdhg.reducedCosts()[0]).toBeCloseTo(0, 4);
  });

  it.each([
    ['squared', 1 / 32, 3],
    ['absolute', 0.2, 10],
    ['absolute', 0.3, 2],
  ] as const)('minimises a %s penalty of weight %d', (form, weight, minimiser) => {
    const pdhg = open(oneRow());
    pdhg.setRowPenalties(Float64Array.of(weight), form);
    pdhg.advance(1000);
    expect(pdhg.point()[0]).toBeCloseTo(minimiser, 3);
  });

  it.each([
    [0.9, 2],
    [1.1, 1],
  ])('follows a pull of %d only if that outweighs the cost', (pull, minimiser) => {
    const pdhg = open(oneRow());
    pdhg.setPulls(Float64Array.of(1), Float64Array.of(pull));
    pdhg.advance(1000);
    expect(pdhg.point()[0]).toBeCloseTo(minimiser, 3);
  });
});
