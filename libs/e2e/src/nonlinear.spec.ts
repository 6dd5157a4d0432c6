// Models with expressions, through `nint serve`.
import { status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { type Client, connect, solve } from 'nint';
import { Server } from './stack';

let server: Server;
let client: Client;
let intake: Channel;

beforeAll(async () => {
  server = await Server.create(['--threads', '1', '--job-threads', '1']);
  await server.start();
  client = await connect(server.address);
  intake = new Channel(server.address, wire.IntakeServiceDefinition);
});

afterAll(async () => {
  for (const open of [client, intake]) open.close();
  expect(await server.stop()).toBe(0);
});

function submitTyped(row: string): Promise<wire.SubmitJobResponse> {
  const model = wire.Model.create({
    variables: [
      { name: 'n', type: wire.VariableType.INTEGER, upper: 5 },
      { name: 'u', upper: 9 },
    ],
    objective: { sense: wire.Sense.MAX, expression: 'n*sqrt(u)', constant: 1 },
    constraints: [{ expression: row, linear: new Map([['u', 1]]), upper: 0 }],
  });
  const request = { ...wire.SubmitJobRequest.create(), problem: { $case: 'model', model } as const };
  return intake.call(wire.IntakeServiceDefinition.methods.submitJob, request);
}

test('a typed model takes expressions in its objective and its rows', async () => {
  const { job } = await submitTyped('2^n - 12');
  expect(await client.result(job?.id ?? '')).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(7, 6),
    values: { n: 3, u: expect.closeTo(4, 6) },
  });
});

test('a fault in one is refused with its position', async () => {
  await expect(submitTyped('2^n - 12m')).rejects.toMatchObject({
    code: status.INVALID_ARGUMENT,
    message: expect.stringContaining('constraints[0].expression: at position 9'),
  });
});

test('the form of the penalty reaches the solver: the stages are those of a local solve', async () => {
  const model = {
    variables: [
      { name: 'x', upper: 3 },
      { name: 'y', upper: 3 },
    ],
    objective: { expression: 'x*sin(3*y) - y' },
    constraints: [{ expression: 'x*y + exp(y)', upper: 6 }],
  };
  const options = { workLimit: 0.002, strategy: 'both', penalty: 'absolute', penaltyOnly: true } as const;
  const [remote, local] = await Promise.all([client.solve({ model }, options), solve(model, options)]);
  expect(remote.strategy?.certificate.reason).toContain('Proposition 4');
  expect(local.trace.length).toBeGreaterThan(3);
  expect([remote.trace, remote.values]).toEqual([local.trace, local.values]);
});
