// One way in for every kind of problem. A file is opened once, so a pipe works too.
import { stat } from 'node:fs/promises';
import {
  type Chunks,
  fileChunks,
  formatFromName,
  holdStandardInput,
  isRecord,
  labelOf,
  memoryChunks,
  modelFromChunks,
  modelFromJson,
  peek,
  STANDARD_INPUT,
  textBlocks,
  unpacked,
  withNameFiles,
} from '@nint/formats';
import { InputError, type Model } from '@nint/model';
import { scheduledModel, schedulingLibrary } from './scheduling/scheduled';

/** The comments or the first lists of a file are searched this far for what it is. */
const OPENING_BYTES = 1 << 19;
const ROSTER_TEXT = /^[ \t]*SECTION_(HORIZON|SHIFTS|STAFF)\b/im;
/** The first bytes of an .xlsx workbook, and of an .xls one. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;
const KEYS = {
  roster: ['shifts', 'employees', 'cover', 'rules', 'requests', 'leave', 'history', 'published'],
  commitment: ['demand', 'thermal_generators', 'renewable_generators'],
};

export type ProblemKind = 'model' | keyof typeof KEYS;

function kindByKeys(hasKey: (key: string) => boolean): ProblemKind {
  return KEYS.roster.some(hasKey) ? 'roster' : KEYS.commitment.some(hasKey) ? 'commitment' : 'model';
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => null))?.isDirectory() ?? false;
}

function isModelName(file: string): boolean {
  return (formatFromName(file) ?? 'json') !== 'json';
}

async function kindOfHead(file: string, head: Buffer): Promise<ProblemKind> {
  if (WORKBOOK.test(head.toString('hex', 0, 4))) return 'roster';
  let text = '';
  try {
    for await (const block of textBlocks(file, unpacked(file, memoryChunks(head)))) {
      if ((text += block.toString()).length >= OPENING_BYTES) break;
    }
  } catch (error) {
    // The head of a gzipped file is cut short. Any real fault is the reader's to report.
    if (!(error instanceof InputError)) throw error;
  }
  if (!/^\s*[{[]/.test(text)) return ROSTER_TEXT.test(text) ? 'roster' : 'model';
  // In a JSON model these words can only be names of variables, which no list or object follows.
  return kindByKeys((key) => new RegExp(`"${key}"\\s*:\\s*[[{]`).test(text));
}

async function problemFromChunks(file: string, chunks: Chunks): Promise<Model> {
  if (isModelName(file)) return modelFromChunks(file, chunks);
  const { head, all } = await peek(chunks, OPENING_BYTES);
  if ((await kindOfHead(file, head)) === 'model') return modelFromChunks(file, all);
  return scheduledModel(await schedulingLibrary().schedulingFromChunks(file, all));
}

/** What a file holds, by its beginning. Standard input is kept for the reader; any other pipe counts as a model. */
export async function kindOfFile(path: string): Promise<ProblemKind> {
  if (path === STANDARD_INPUT) {
    await holdStandardInput();
  } else {
    const stats = await stat(path).catch(() => null);
    if (!stats?.isFile() || isModelName(path)) return stats?.isDirectory() ? 'roster' : 'model';
  }
  const chunks = fileChunks(path);
  const { head } = await peek(chunks, OPENING_BYTES);
  await chunks.return();
  return kindOfHead(path, head);
}

/** Reads a model, a roster or a commitment problem from a file, or a roster from a folder of CSV files. */
export async function readProblem(path: string): Promise<Model> {
  return (await isFolder(path))
    ? scheduledModel(await schedulingLibrary().readRoster(path))
    : withNameFiles(path, await problemFromChunks(labelOf(path), fileChunks(path)));
}

/** Reads the content of such a file from memory. `name` stands for the file's. */
export function parseProblem(content: string | Uint8Array, name = 'model'): Promise<Model> {
  return problemFromChunks(name, memoryChunks(content, name));
}

/** Takes a JSON model, a roster or a commitment problem as a program holds it. Its keys tell which. */
export function problemFromJson(value: unknown): Model {
  const isScheduling = isRecord(value) && !('variables' in value) && kindByKeys((key) => key in value) !== 'model';
  return isScheduling ? scheduledModel(schedulingLibrary().schedulingFromJson(value)) : modelFromJson(value as never);
}
