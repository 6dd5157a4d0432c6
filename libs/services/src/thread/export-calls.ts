// An export and its way back, from a request's bytes to its answer's.
import {
  decodedRequest,
  type Encoded,
  encoded,
  enumOf,
  optionalWordOf,
  optionsFromWire,
  resultToWire,
  wire,
} from '@nint/api';
import { exportSettingsOf } from '@nint/export';
import { InputError } from '@nint/model';
import { modelWithValues } from '@nint/problems/kinds';
import { type Export, parseExport, roundSamples, samplesOf } from '@nint/runtime';
import { exportModel } from '@nint/runtime/lanes';
import { readProblem } from './problem';

function quadraticOf(document: Export): wire.QuadraticModel | undefined {
  if (document.format === 'lp') return undefined;
  const { offset } = document;
  if (document.format === 'bqm') {
    const { variable_labels, linear_biases, quadratic_head, quadratic_tail, quadratic_biases } = document;
    const [first, second, coupling] = [[...quadratic_head], [...quadratic_tail], [...quadratic_biases]];
    return { variables: [...variable_labels], linear: [...linear_biases], first, second, coupling, offset };
  }
  const [linear, triples] =
    document.format === 'qubo' ? [document.linear, document.quadratic] : [document.h, document.J];
  const [first, second, coupling] = [0, 1, 2].map((k) => triples.map((triple) => triple[k]));
  return { variables: [...document.variables], linear: [...linear], first, second, coupling, offset };
}

export async function reformulateAlone(
  bytes: Encoded<wire.ReformulateModelRequest>,
): Promise<Encoded<wire.ReformulateModelResponse>> {
  const request = decodedRequest(wire.ReformulateModelRequest, bytes);
  const settings = exportSettingsOf({
    to: optionalWordOf(wire.ExportFormat, request.format, 'format'),
    relax: optionalWordOf(wire.StrategyName, request.relaxation, 'relaxation'),
    encoding: optionalWordOf(wire.RowEncoding, request.encoding, 'encoding'),
    grid: request.grid,
    weight: request.weight,
  });
  const { json, lp, certificate, summary, warnings } = await exportModel(
    modelWithValues(await readProblem(request.problem)),
    settings,
  );
  const { kind, reason, theorem, U, L, hTilde, y, z, assumptions } = certificate;
  const [upper, lower, leastViolation] = [U, L, hTilde].map((value) => value ?? undefined);
  return encoded(wire.ReformulateModelResponse, {
    content: Buffer.from(lp ?? `${json}\n`),
    quadratic: quadraticOf(JSON.parse(json) as Export),
    certificate: { kind: enumOf(wire.CertificateKind, kind), reason },
    proof: { theorem: theorem ?? '', upper, lower, leastViolation, y, z, assumptions: [...assumptions] },
    summary: { ...summary, coefficientRatio: summary.coefficientRatio ?? undefined },
    warnings: [...warnings],
  });
}

export async function roundSamplesAlone(
  bytes: Encoded<wire.RoundSamplesRequest>,
): Promise<Encoded<wire.RoundSamplesResponse>> {
  const startedAt = performance.now();
  const request = decodedRequest(wire.RoundSamplesRequest, bytes);
  const { timeLimit, seed, lp } = optionsFromWire(request.options);
  const decoder = await parseExport(request.content, 'content');
  if (!decoder) throw new InputError('the content is not an export, as StrategyService.ReformulateModel gives one');
  const samples = samplesOf(request.samples, decoder);
  const result = await roundSamples(decoder, samples, { options: { timeLimit, seed, lp }, startedAt });
  return encoded(wire.RoundSamplesResponse, { result: resultToWire(result) });
}
