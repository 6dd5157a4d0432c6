// Each stage alone, from a request's bytes to its answer's.
import {
  infoToWire,
  decodedRequest,
  type Encoded,
  encoded,
  enumOf,
  optionsFromWire,
  resultToWire,
  strategyToWire,
  summaryToWire,
  wire,
} from '@nint/api';
import { InputError } from '@nint/model';
import { compiledModel, kindNamed } from '@nint/problems/kinds';
import { infoOf, expectedOf, planProblem, type Progress, runEmbedded, settingsOf } from '@nint/runtime';
import { readProblem, summaryOf } from './problem';

export interface LaneNews {
  readonly isCandidate: boolean;
  readonly response: Encoded<wire.RunLaneResponse>;
}

export async function validateAlone(
  bytes: Encoded<wire.ValidateModelRequest>,
): Promise<Encoded<wire.ValidateModelResponse>> {
  const { problem, describe } = decodedRequest(wire.ValidateModelRequest, bytes);
  const instance = await readProblem(problem);
  return encoded(wire.ValidateModelResponse, {
    summary: summaryToWire(summaryOf(instance)),
    warnings: [...instance.warnings],
    info: describe ? infoToWire(infoOf(compiledModel(instance))) : undefined,
  });
}

export async function planAlone(bytes: Encoded<wire.PlanModelRequest>): Promise<Encoded<wire.PlanModelResponse>> {
  const request = decodedRequest(wire.PlanModelRequest, bytes);
  const options = optionsFromWire(request.options);
  const settings = settingsOf({ ...options, threads: options.threads ?? 1 });
  const instance = await readProblem(request.problem);
  const { strategy, plan } = await planProblem(instance, settings);
  return encoded(wire.PlanModelResponse, {
    strategy: strategyToWire(strategy),
    lanes: (plan?.lanes ?? []).map((lane) => ({ ...lane, schedule: enumOf(wire.WeightSchedule, lane.schedule) })),
    infeasible: plan === null,
    presolved: plan ? summaryToWire({ ...summaryOf(instance), ...plan.size }) : undefined,
  });
}

/** The search runs on a thread under this one, which is then free to keep the time limit. */
export async function runLaneAlone(bytes: Encoded<wire.RunLaneRequest>, tell: (news: LaneNews) => void): Promise<void> {
  const startedAt = performance.now();
  const request = decodedRequest(wire.RunLaneRequest, bytes);
  const given = optionsFromWire(request.options);
  const instance = await readProblem(request.problem);
  const send = (news: NonNullable<wire.RunLaneResponse['news']>): void =>
    tell({ isCandidate: news.$case === 'candidate', response: encoded(wire.RunLaneResponse, { news }) });
  let values = new Map<string, number>();
  const onPoint = (x: Float64Array): void =>
    void (values = new Map(Object.entries(kindNamed(instance.kind).explain(instance, x).values)));
  const onProgress = ({ event, objective, seconds, stage }: Progress): void => {
    if (event === 'stage' && stage) send({ $case: 'stage', stage });
    if (event === 'incumbent' && objective !== null)
      send({ $case: 'candidate', candidate: { values, objective, seconds } });
  };
  const options = { ...given, threads: given.threads ?? 1, onProgress };
  const result = await runEmbedded({ source: { instance }, options, lane: request.lane, onPoint, startedAt });
  send({ $case: 'result', result: resultToWire(result) });
}

export async function roundAlone(bytes: Encoded<wire.RoundPointRequest>): Promise<Encoded<wire.RoundPointResponse>> {
  const startedAt = performance.now();
  const request = decodedRequest(wire.RoundPointRequest, bytes);
  const { timeLimit, seed, lp } = optionsFromWire(request.options);
  const point = Object.fromEntries(request.point);
  const expected = expectedOf('start', point);
  if (expected) throw new InputError(`the point must be ${expected}`);
  const instance = await readProblem(request.problem);
  const result = await runEmbedded({ source: { instance }, options: { timeLimit, seed, lp }, point, startedAt });
  return encoded(wire.RoundPointResponse, { result: resultToWire(result) });
}
