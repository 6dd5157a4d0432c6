import { indexProblem, isFeasible, OBJECTIVE, objectiveValue, ProblemBuilder } from '@nint/model';
import { Clock, Random } from '@nint/numerics';
import { bruteForce } from '@nint/testing';
import { plateauLane } from './plateau-lane';

function packing(random) {
  const builder = new ProblemBuilder();
  const nodes = new Int32Array(14).map(() => builder.addVariable(0, 1, true));
  for (const j of nodes) builder.addLinear(OBJECTIVE, j, -1);
  for (let rows = 5 + random.below(20); rows > 0; rows--) {
    const row = builder.addRow(-Infinity, 1);
    for (const j of random.shuffle(nodes).subarray(0, 2 + random.below(3))) builder.addLinear(row, j, 1);
  }
  return indexProblem(builder.build());
}

it('offers only stable sets, and reaches the largest that brute force finds', () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = new Random(seed);
    const problem = packing(random);
    const offers = [];
    plateauLane({ problem, random, clock: new Clock(true), offer: (x) => offers.push(x) }).next();
    expect(offers.every((x) => isFeasible(problem, x))).toBe(true);
    expect(objectiveValue(problem, offers.at(-1))).toBe(bruteForce(problem).objective);
  }
});
