// Either-or conditions, diagnoses and limits, over the API.
import { status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { connect } from 'nint';
import { Server } from './stack';

const INTAKE = wire.IntakeServiceDefinition.methods;

let server;
let client;
let intake;

beforeAll(async () => {
  server = await Server.create(['--threads', '1', '--job-threads', '1', '--max-variables', '6']);
  await server.start();
  client = await connect(server.address);
  intake = new Channel(server.address, wire.IntakeServiceDefinition);
});

afterAll(async () => {
  client.close();
  intake.close();
  expect(await server.stop()).toBe(0);
});

const submit = (model) =>
  intake.call(INTAKE.submitJob, {
    ...wire.SubmitJobRequest.create(),
    problem: { $case: 'model', model: wire.Model.create(model) },
  });
const linear = (terms) => new Map(Object.entries(terms));

test('a typed model with every kind of condition, and no bound on them, is solved to a proof', async () => {
  const { job } = await submit({
    variables: [
      { name: 'lot', type: wire.VariableType.SEMI_INTEGER, lower: 4 },
      { name: 'far' },
      { name: 'near' },
      { name: 'on', type: wire.VariableType.BINARY },
    ],
    objective: { linear: linear({ lot: 1, far: 1, near: 2, on: 5 }) },
    constraints: [
      { linear: linear({ lot: 1 }), lower: 1 },
      { linear: linear({ far: 1, near: 1 }), lower: 3e8 },
      { linear: linear({ far: 1 }), upper: 7, indicator: { variable: 'on', value: 0 } },
    ],
    sos: [{ type: 1, variables: ['far', 'near'] }],
  });
  const result = await client.result(job.id);
  expect([result.status, result.values]).toEqual(['optimal', { lot: 4, far: 3e8, near: 0, on: 1 }]);
});

test.each([
  ['infeasible', 'conflict', 'min\n x\nst\n a: x >= 2\n b: x <= 1\nend', ['a', 'b']],
  ['infeasible', 'conflict', 'min\n x\nst\n a: x - y >= 1\n b: y - x >= 1\nbounds\n x free\n y free\nend', ['a', 'b']],
  ['unbounded', 'ray', 'max\n x\nst\n x - y = 1\nend', ['x', 'y']],
])('a job that is %s has its %s (%#)', async (verdict, kind, content, names) => {
  const { status: found, diagnosis } = await client.solve({ name: 'm.lp', content });
  expect([found, diagnosis.kind, diagnosis.items.map(({ name }) => name)]).toEqual([verdict, kind, names]);
});

test("a model past the server's limit is RESOURCE_EXHAUSTED", async () => {
  const refusal = submit({ variables: [...'abcdefg'].map((name) => ({ name })) });
  await expect(refusal).rejects.toMatchObject({
    code: status.RESOURCE_EXHAUSTED,
    details: expect.stringContaining('limit of 6 variables'),
  });
});
