import { createHash } from 'node:crypto';
import { decodedRequest, optionalWordOf, optionsFromWire, wire } from '@nint/api';
import { type Labels, pack, type Submission } from '@nint/jobs';
import { InputError } from '@nint/model';
import { kindNamed } from '@nint/problems/kinds';
import { settingsOf } from '@nint/runtime';
import { type Allowance, limitsWithin } from './allowance';
import { LONGEST_TEXT, readProblem, summaryOf } from './problem';
import { packInstance } from './stored-problem';

const MAX_LABELS = 32;
/** Reading counts against the time limit, as in a local solve, but leaves a stored job at least the rest of it. */
const LARGEST_READING_SHARE = 0.5;

function checkLength(text: string, what: string): void {
  if (text.length > LONGEST_TEXT) throw new InputError(`${what} is longer than ${LONGEST_TEXT} characters`);
}

function labelsOf(labels: Map<string, string>): Labels {
  if (labels.size > MAX_LABELS)
    throw new InputError(`there are ${labels.size} labels, and at most ${MAX_LABELS} are kept`);
  for (const [name, value] of labels) {
    if (name === '') throw new InputError('a label has no name');
    checkLength(name, "a label's name");
    checkLength(value, `the label ${JSON.stringify(name)}`);
  }
  return Object.fromEntries(labels);
}

/** A map may travel in any order, so equal requests need not be equal bytes. */
function digestOf({ problem, ...rest }: wire.SubmitJobRequest): string {
  const sortMaps = (_key: string, value: unknown): unknown =>
    value instanceof Map ? [...value].sort(([a], [b]) => (a < b ? -1 : 1)) : value;
  const file = problem?.$case === 'file' ? problem.file : undefined;
  const described = JSON.stringify([file ? file.name : problem, rest], sortMaps);
  return createHash('sha256')
    .update(described)
    .update(file?.content ?? '')
    .digest('hex');
}

/** Checks a submission and reads its model. The chunks together are a SubmitJobRequest. */
export async function readSubmission(input: {
  chunks: Uint8Array[];
  defaultThreads: number;
  allowed: Allowance;
}): Promise<Submission> {
  const began = performance.now();
  const request = decodedRequest(wire.SubmitJobRequest, Buffer.concat(input.chunks));
  checkLength(request.idempotencyKey, 'the idempotency key');
  const labels = labelsOf(request.labels);
  const priority = optionalWordOf(wire.Priority, request.priority, 'priority') ?? 'normal';
  const options = optionsFromWire(request.options);
  const { timeLimit, ...settings } = {
    ...settingsOf(options),
    ...limitsWithin(input.allowed, options, input.defaultThreads),
  };
  const instance = await readProblem(request.problem);
  const start = kindNamed(instance.kind).startOf(instance, options);
  return {
    idempotencyKey: request.idempotencyKey,
    terms: {
      digest: digestOf(request),
      summary: summaryOf(instance),
      priority,
      labels,
      settings: { ...settings, timeLimit: timeLimit === Infinity ? null : timeLimit },
    },
    warnings: [...instance.warnings, ...(start?.warnings ?? [])],
    ...packInstance(instance),
    start: start ? pack({ x: start.x }) : null,
    seconds: Math.min((performance.now() - began) / 1000, LARGEST_READING_SHARE * timeLimit),
  };
}
