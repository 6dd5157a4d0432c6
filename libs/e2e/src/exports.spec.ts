import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { status } from '@grpc/grpc-js';
import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { energiesOf } from '@nint/testing';
import { Server } from './stack';

const { reformulateModel } = wire.StrategyServiceDefinition.methods;
const { roundSamples } = wire.RoundingServiceDefinition.methods;

let server, strategy, rounding;

beforeAll(async () => {
  server = await Server.create(['--threads', '1']);
  await server.start();
  strategy = new Channel(server.address, wire.StrategyServiceDefinition);
  rounding = new Channel(server.address, wire.RoundingServiceDefinition);
});

afterAll(async () => {
  for (const channel of [strategy, rounding]) channel.close();
  expect(await server.stop()).toBe(0);
});

function reformulate(name, fields = {}) {
  const problem = { $case: 'file', file: { name, content: readFileSync(join(__dirname, '../../../examples', name)) } };
  return strategy.call(reformulateModel, { ...wire.ReformulateModelRequest.create(), problem, ...fields });
}

test('a QUBO goes out by one service, and its best sample comes back by the other as the optimum', async () => {
  const { content, quadratic, certificate, proof, summary } = await reformulate('crews.lp');
  expect([certificate.kind, proof.upper, summary.variables]).toEqual([wire.CertificateKind.EXACT, -19.5, 10]);
  const triples = quadratic.coupling.map((c, k) => [quadratic.first[k], quadratic.second[k], c]);
  const energies = energiesOf({ ...quadratic, quadratic: triples });
  const best = energies.indexOf(Math.min(...energies));
  const samples = [0, best].map((point) => ({
    values: quadratic.variables.map((_, j) => ((point >> j) & 1 ? 1 : -1)),
  }));
  const { result } = await rounding.call(roundSamples, { content, samples, options: undefined });
  expect([energies[best], result.objective]).toEqual([-19.5, 19.5]);

  const refused = { code: status.INVALID_ARGUMENT };
  await expect(rounding.call(roundSamples, { content, samples: [{ values: [1] }] })).rejects.toMatchObject(refused);
  await expect(rounding.call(roundSamples, { content, samples: [] })).rejects.toMatchObject(refused);
  await expect(rounding.call(roundSamples, { content: Buffer.from('{}'), samples })).rejects.toMatchObject(refused);
});

test('the options reach the export, and a refusal names its cause', async () => {
  const relaxed = await reformulate('depots.lp', {
    format: wire.ExportFormat.LP,
    relaxation: wire.StrategyName.BINARY,
  });
  expect([relaxed.certificate.kind, relaxed.quadratic]).toEqual([wire.CertificateKind.LIMIT, undefined]);
  expect(Buffer.from(relaxed.content).toString()).toMatch(/^Minimize$/m);
  const weak = await reformulate('crews.lp', { format: wire.ExportFormat.BQM, weight: 0.5 });
  expect([weak.certificate.kind, weak.proof.y, weak.warnings.length]).toEqual([wire.CertificateKind.NONE, 0.5, 1]);
  await expect(reformulate('depots.lp')).rejects.toMatchObject({
    code: status.INVALID_ARGUMENT,
    details: expect.stringMatching(/north_ashby.*grid/),
  });
});
