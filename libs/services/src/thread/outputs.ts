// A result, or a job's input, as a file to download.
import { basename } from 'node:path';
import { solText } from '@nint/formats';
import { type JobInput, type Packed, unpack } from '@nint/jobs';
import { InputError } from '@nint/model';
import type * as Report from '@nint/report';
import type { Result } from '@nint/runtime';
import type * as Fflate from 'fflate';
import type { OutputFormat } from '../http/output-formats';
import { resultOf, type ResultParts } from './render';

/* eslint-disable @typescript-eslint/no-require-imports -- loaded on first use */
const report = (): typeof Report => require('@nint/report');
const fflate = (): typeof Fflate => require('fflate');

export interface OutputOrder {
  readonly parts: ResultParts;
  readonly format: OutputFormat;
  readonly layout?: Report.CsvLayout;
}

const WRITERS: Record<OutputFormat, (result: Result, order: OutputOrder) => string | Uint8Array> = {
  json: (result, { parts }) => `${JSON.stringify({ ...result, stoppedBy: parts.job.stoppedBy })}\n`,
  html: (result, { parts }) => report().reportOf(result, parts.job.summary.name),
  csv: (result, { layout }) => report().csvOf(result, layout),
  xlsx: (result) => report().workbookOf(result),
  ics: (result) => report().calendarOf(result),
  sol({ objective, values, schedule }) {
    if (schedule || objective === null || !values) throw new InputError('a schedule has no variables for a .sol file');
    return solText(objective, values);
  },
};

export function renderOutput(order: OutputOrder): Uint8Array {
  const content = WRITERS[order.format](resultOf(order.parts), order);
  return typeof content === 'string' ? new TextEncoder().encode(content) : content;
}

/** The one file as it came, or several as a zip archive, in which no name leads out of the folder. */
export function renderInputFile(input: Packed<JobInput>): { name: string; isArchive: boolean; content: Uint8Array } {
  const { folder, files } = unpack(input);
  if (files.length === 1) return { ...files[0], isArchive: false };
  const entries = files.map(({ name, content }) => [basename(name.replaceAll('\\', '/')), content] as const);
  return { name: `${folder || 'input'}.zip`, isArchive: true, content: fflate().zipSync(Object.fromEntries(entries)) };
}
