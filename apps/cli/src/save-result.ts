import { basename, extname, resolve } from 'node:path';
import { isFolder, solText } from '@nint/formats';
import { InputError } from '@nint/model';
import { kindNamed, kindOfFile, signatureOf } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import type { OutputFlags } from './flags';
import { checkWritable, saveWhole } from './output-file';
import { reportLibrary } from './report-library';
import { printable, warn } from './text';

function formatOf(path: string): 'csv' | 'calendar' | 'sol' | 'workbook' | 'json' {
  const extension = extname(path).toLowerCase();
  if (extension === '.sol') return 'sol';
  if (extension === '.xlsx') return 'workbook';
  return extension === '.csv' ? 'csv' : extension === '.ics' ? 'calendar' : 'json';
}

function noValues(path: string): InputError {
  return new InputError(`${path}: a schedule has no variables for a .sol file; save it as .csv or .json`);
}

/** Finds out before a solve that its files could not be saved. */
export async function checkSavable({ output, report }: OutputFlags, problemFile: string | null): Promise<void> {
  for (const path of [output, report]) if (path !== undefined) checkWritable(path, problemFile);
  if (output === undefined) return;
  if (/\.html?$/i.test(output))
    throw new InputError(`${output}: --output writes data; for a page, use --report ${output}`);
  if (/\.(xls|ods)$/i.test(output)) throw new InputError(`${output}: a workbook is written as .xlsx`);
  if (report !== undefined && resolve(report) === resolve(output))
    throw new InputError(`${output}: --output and --report need a file each`);
  if (problemFile === null) return;
  const [format, inFolder] = [formatOf(output), await isFolder(problemFile)];
  if (!inFolder && (format === 'json' || format === 'csv')) return;
  const kind = await kindOfFile(problemFile);
  if (format === 'calendar') reportLibrary().checkHasCalendar(kind, output);
  if (format === 'sol' && signatureOf(kind).solutionForm !== 'values') throw noValues(output);
  const name = basename(output);
  if (inFolder && resolve(problemFile, name) === resolve(output) && kindNamed(kind).isInputFile?.(name))
    throw new InputError(`${output}: cannot be written: it is one of the problem's own tables`);
}

function contentOf(result: Result, path: string, { layout }: OutputFlags): string | Uint8Array | null {
  const format = formatOf(path);
  if (format === 'json') return `${JSON.stringify(result, null, 2)}\n`;
  if (!result.values || result.objective === null) return null;
  if (format === 'sol' && result.schedule) throw noValues(path);
  if (format === 'sol') return solText(result.objective, result.values);
  if (format === 'csv') return reportLibrary().csvOf(result, layout);
  if (format === 'workbook') return reportLibrary().workbookOf(result, layout);
  if (result.roster && !result.roster.start)
    warn('The roster has no dates, so its calendar begins on the coming Monday.');
  if (result.shop && !result.shop.start) warn('The shop has no dates, so its calendar begins on the coming Monday.');
  return reportLibrary().calendarOf(result);
}

export function saveReport(path: string, page: string): void {
  saveWhole(path, page);
  console.error(`The report is in ${printable(path)}.`);
}

export function saveResult(result: Result, flags: OutputFlags, problemFile: string | null): void {
  const { output, report } = flags;
  if (report !== undefined)
    saveReport(report, reportLibrary().reportOf(result, problemFile === null ? undefined : basename(problemFile)));
  if (output === undefined) return;
  const content = contentOf(result, output, flags);
  if (content === null) warn(`There is no solution, so ${output} is not written.`);
  else saveWhole(output, content);
}
