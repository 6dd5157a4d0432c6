import { InputError } from '@nint/model';
import { type Explanation, KIND_NAMES, type KindName, signatureOf } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import { writeWorkbook } from '@nint/tables';
import { costLines } from '../terminal';
import { commitmentReport } from './commitment';
import { modelReport } from './model';
import type { CsvLayout, KindReport } from './report';
import { rosterReport } from './roster';
import { shopReport } from './shop';

const REPORTS: Record<KindName, KindReport> = {
  model: modelReport,
  roster: rosterReport,
  commitment: commitmentReport,
  shop: shopReport,
};

export function reportFor(result: Partial<Explanation>): KindReport {
  const report = Object.values(REPORTS).find((one) => one.shows(result));
  if (!report) throw new InputError('the result has a schedule of a kind that this release does not know');
  return report;
}

/** A schedule and its costs. It begins with an empty line. */
export function scheduleLines(explanation: Explanation): string[] {
  return [...(reportFor(explanation).lines?.(explanation) ?? []), ...costLines(explanation)];
}

/** A result as the bytes of an .xlsx file. */
export function workbookOf(result: Result, layout: CsvLayout = 'grid'): Uint8Array {
  const report = reportFor(result);
  return writeWorkbook(report.sheets?.(result, layout) ?? [{ name: 'Result', rows: report.rows(result, 'grid') }]);
}

function noCalendar(): string {
  const nouns = KIND_NAMES.filter((kind) => REPORTS[kind].calendar).map((kind) => signatureOf(kind).noun);
  return `only ${nouns.join(' or ')} can be written as a calendar`;
}

export function checkHasCalendar(kind: KindName, path: string): void {
  if (!REPORTS[kind].calendar) throw new InputError(`${path}: ${noCalendar()}`);
}

export function calendarOf(result: Result): string {
  const { calendar } = reportFor(result);
  if (!calendar) throw new InputError(noCalendar());
  return calendar(result);
}
