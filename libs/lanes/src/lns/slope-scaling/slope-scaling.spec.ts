import { OBJECTIVE, ProblemBuilder } from '@nint/model';
import { Random } from '@nint/numerics';
import { randomProblem } from '@nint/testing';
import { contextFor } from '../context.fixture';
import { slopeScaling } from './definition';

test('slope scaling leaves the arc that a big M makes look cheap', async () => {
  const builder = new ProblemBuilder();
  const demand = builder.addRow(10, 10);
  for (const [charge, bigM] of [
    [100, 1000],
    [30, 10],
  ]) {
    const [flow, open, link] = [
      builder.addVariable(0, bigM),
      builder.addVariable(0, 1, true),
      builder.addRow(-Infinity, 0),
    ];
    builder.addLinear(OBJECTIVE, open, charge);
    builder.addLinear(demand, flow, 1);
    builder.addLinear(link, flow, 1);
    builder.addLinear(link, open, -bigM);
  }
  const context = await contextFor(builder.build());
  expect(slopeScaling.applies(context.problem)).toBe(true);
  for (const lane = slopeScaling.open(context); !context.incumbent() && !lane.next().done;);
  expect([...context.incumbent().x]).toEqual([0, 0, 10, 1]);
});

test('it stands aside from a model with no flows', () => {
  expect(slopeScaling.applies(randomProblem(new Random(1), { binaries: 8, rows: 4 }))).toBe(false);
});
