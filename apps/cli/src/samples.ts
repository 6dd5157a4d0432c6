import { statSync } from 'node:fs';
import { labelOf, readBytes, STANDARD_INPUT } from '@nint/formats';
import { kindOfFile, parseProblem, signatureOf } from '@nint/problems/kinds';
import { type Decoder, type ModelSource, parseExport, parseSamples, roundSamples, type Settings } from '@nint/runtime';
import type { Run } from './run-and-report';
import { stopSignal } from './stop-signal';

/** An export; or else where the problem is to be had. A pipe cannot be read twice, so its problem is read here. */
export async function readSource(file: string): Promise<Decoder | ModelSource> {
  if (signatureOf(await kindOfFile(file)).solutionForm !== 'values') return { file };
  const content = await readBytes(file);
  const decoder = await parseExport(content, labelOf(file));
  const isKept = file === STANDARD_INPUT || statSync(file).isFile();
  return decoder ?? (isKept ? { file } : { instance: await parseProblem(content, file) });
}

export async function sampleRun(decoder: Decoder, file: string, settings: Partial<Settings>): Promise<Run> {
  const samples = await parseSamples(await readBytes(file), labelOf(file), decoder);
  return (onProgress) =>
    roundSamples(decoder, samples, { options: { ...settings, signal: stopSignal(), onProgress }, startedAt: 0 });
}
