import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import {
  decodedRequest,
  type Encoded,
  encoded,
  jsonFileOf,
  optionalWordOf,
  optionsFromWire,
  type PlainOptions,
  problemFromWire,
  wire,
} from '@nint/api';
import {
  type JobInput,
  type JobRecord,
  type JobTerms,
  type Labels,
  pack,
  type Packed,
  type Point,
  type Submission,
  unpack,
} from '@nint/jobs';
import { InputError } from '@nint/model';
import { type Instance, kindNamed } from '@nint/problems/kinds';
import { settingsOf } from '@nint/runtime';
import { type Allowance, limitsWithin } from './allowance';
import { LONGEST_TEXT, readProblem, summaryOf } from './problem';
import { type PackedInstance, packInstance, unpackInstance } from './stored-problem';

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
function digestOf(described: unknown, contents: readonly Uint8Array[] = []): string {
  const sortMaps = (_key: string, value: unknown): unknown =>
    value instanceof Map ? [...value].sort(([a], [b]) => (a < b ? -1 : 1)) : value;
  const hash = createHash('sha256').update(JSON.stringify(described, sortMaps));
  return contents.reduce((sum, content) => sum.update(content), hash).digest('hex');
}

function digestOfRequest({ problem, ...rest }: wire.SubmitJobRequest): string {
  if (problem?.$case === 'file') return digestOf([problem.file.name, rest], [problem.file.content]);
  if (problem?.$case !== 'folder') return digestOf([problem, rest]);
  const { name, files } = problem.folder;
  const listing = files.map((file) => [file.name, file.content.length]);
  return digestOf(
    [name, listing, rest],
    files.map(({ content }) => content),
  );
}

function inputOf(problem: NonNullable<wire.SubmitJobRequest['problem']>): JobInput {
  const plain = ({ name, content }: wire.ModelFile): wire.ModelFile => ({
    name,
    content: new Uint8Array(content.buffer, content.byteOffset, content.length),
  });
  if (problem.$case === 'folder') return { folder: problem.folder.name, files: problem.folder.files.map(plain) };
  return {
    files: [plain(problem.$case === 'file' ? problem.file : jsonFileOf(problem.$case, problemFromWire(problem)))],
  };
}

/** What the server lets one caller ask for. */
export interface Grant {
  readonly defaultThreads: number;
  readonly allowed: Allowance;
}

function termsOf(
  request: Pick<wire.SubmitJobRequest, 'idempotencyKey' | 'labels' | 'priority'>,
  options: PlainOptions,
  { allowed, defaultThreads }: Grant,
): Omit<JobTerms, 'digest' | 'summary'> {
  checkLength(request.idempotencyKey, 'the idempotency key');
  const { timeLimit, ...settings } = { ...settingsOf(options), ...limitsWithin(allowed, options, defaultThreads) };
  return {
    labels: labelsOf(request.labels),
    priority: optionalWordOf(wire.Priority, request.priority, 'priority') ?? 'normal',
    settings: { ...settings, timeLimit: timeLimit === Infinity ? null : timeLimit },
  };
}

/** Planning would refuse them too, but only by failing a job that has already been accepted. */
function checkLaneNames({ kind }: Instance, options: PlainOptions): void {
  const lanes = [...(options.lanes ?? []), ...(options.withoutLanes ?? [])];
  const known = lanes.length === 0 ? [] : kindNamed(kind).lanes.map(({ method }) => method);
  const unknown = lanes.find((method) => !known.includes(method));
  if (unknown === undefined) return;
  const name = JSON.stringify(unknown.slice(0, LONGEST_TEXT));
  throw new InputError(`there is no lane ${name} for this kind of problem; its lanes are ${known.join(', ')}`);
}

/** Checks a submission and reads its model. Every protocol comes through here. */
export async function submissionOf(request: wire.SubmitJobRequest, grant: Grant, began: number): Promise<Submission> {
  const options = optionsFromWire(request.options);
  const terms = termsOf(request, options, grant);
  const instance = await readProblem(request.problem);
  checkLaneNames(instance, options);
  const start = kindNamed(instance.kind).startOf(instance, options);
  return {
    idempotencyKey: request.idempotencyKey,
    terms: { digest: digestOfRequest(request), summary: summaryOf(instance), ...terms },
    warnings: [...instance.warnings, ...(start?.warnings ?? [])],
    input: request.problem && pack(inputOf(request.problem)),
    ...packInstance(instance),
    start: start ? pack({ x: start.x }) : null,
    seconds: Math.min(
      (performance.now() - began) / 1000,
      LARGEST_READING_SHARE * (terms.settings.timeLimit ?? Infinity),
    ),
  };
}

/** The chunks together are a SubmitJobRequest. */
export function readSubmission({ chunks, grant }: { chunks: Uint8Array[]; grant: Grant }): Promise<Submission> {
  const began = performance.now();
  return submissionOf(decodedRequest(wire.SubmitJobRequest, Buffer.concat(chunks)), grant, began);
}

/** The earlier job's options, under those that the request sets. */
function mergedOptions({ settings }: JobRecord, request: wire.ResubmitJobRequest): PlainOptions {
  const [unset, asked] = [optionsFromWire(), optionsFromWire(request.options)];
  const unknown = request.resetOptions.find((name) => !Object.hasOwn(unset, name));
  if (unknown !== undefined) throw new InputError(`unknown option ${JSON.stringify(unknown.slice(0, LONGEST_TEXT))}`);
  // With the same seed the new search would repeat the old one's steps.
  const earlier = { ...settings, seed: (settings.seed + 1) % Number.MAX_SAFE_INTEGER };
  return Object.fromEntries([
    ...Object.entries(earlier).filter(([name, value]) => value !== null && !request.resetOptions.includes(name)),
    ...Object.entries(asked).filter(([name, value]) => !isDeepStrictEqual(value, Reflect.get(unset, name))),
  ]);
}

/** A stored job with the objects that a new job takes over. */
export interface EarlierJob extends PackedInstance {
  readonly job: JobRecord;
  readonly input?: Packed<JobInput>;
  readonly best: Packed<Point> | null;
}

/** The problem is not read again, so this also works for a job whose input was not kept. */
export function readResubmission(order: {
  earlier: EarlierJob;
  request: wire.ResubmitJobRequest;
  grant: Grant;
}): Submission {
  const { job, best, ...objects } = order.earlier;
  const { request } = order;
  const options = mergedOptions(job, request);
  const labels = new Map([...Object.entries(job.labels), ...request.labels]);
  const terms = termsOf({ ...request, labels }, options, order.grant);
  const instance = unpackInstance(objects);
  checkLaneNames(instance, options);
  const start = kindNamed(instance.kind).startOf(instance, options);
  const priority = request.priority === wire.Priority.UNSPECIFIED ? job.priority : terms.priority;
  return {
    idempotencyKey: request.idempotencyKey,
    terms: { ...terms, priority, digest: digestOf(request), summary: job.summary },
    warnings: [...instance.warnings, ...(start?.warnings ?? [])],
    ...objects,
    start: start ? pack({ x: start.x }) : request.fromScratch ? null : best,
  };
}

export function renderInput(input: Packed<JobInput>): Encoded<wire.ModelFolder> {
  const { folder = '', files } = unpack(input);
  return encoded(wire.ModelFolder, { name: folder, files: [...files] });
}
