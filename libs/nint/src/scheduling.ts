import { type JsonModel, modelToJson } from '@nint/formats';
import {
  checkSchedule as checkInstance,
  type CommitmentDefinition,
  compiledModel,
  problemFromJson,
  type RosterDefinition,
  rosterLibrary,
  type RosterOptions,
  type Schedule,
  type ScheduleCheck,
  type ShiftQuestion,
  type Suggestions,
  type ShopDefinition,
  shopLibrary,
} from '@nint/problems/kinds';
import type * as Report from '@nint/report';
import type { Result } from '@nint/runtime';

export type SchedulingProblem = RosterDefinition | CommitmentDefinition | ShopDefinition;

function reportLibrary(): typeof Report {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  return require('@nint/report') as typeof Report;
}

/** Reads and checks a roster: a folder of CSV files, a workbook, JSON, or the benchmark's text. It can then be changed and solved. */
export async function readRoster(
  path: string,
  options?: RosterOptions,
): Promise<{ roster: RosterDefinition; warnings: readonly string[] }> {
  const { definition, warnings } = await rosterLibrary().readRoster(path, options);
  return { roster: definition, warnings };
}

/** Reads and checks a shop: a folder of CSV files, a workbook, JSON, or a public format. It can then be changed and solved. */
export async function readShop(path: string): Promise<{ shop: ShopDefinition; warnings: readonly string[] }> {
  const { definition, warnings } = await shopLibrary().readShop(path);
  return { shop: definition(), warnings };
}

/** Scores and explains any schedule, legal or not. */
export function checkSchedule(problem: SchedulingProblem, schedule: Schedule): ScheduleCheck {
  return checkInstance(problemFromJson(problem), schedule);
}

/** Who can take a shift of a roster, the cheapest first, and what is in the way of the others. */
export function suggest(roster: RosterDefinition, schedule: Schedule, question: ShiftQuestion): Suggestions {
  const library = rosterLibrary();
  return library.suggest(library.rosterFromJson(roster).roster, { schedule }, question);
}

/** The bytes of an .xlsx workbook from which to start a roster. */
export function rosterTemplate(): Uint8Array {
  return rosterLibrary().rosterTemplate();
}

/** A plain linear model with the same least cost. */
export function compile(problem: SchedulingProblem): JsonModel {
  return modelToJson(compiledModel(problemFromJson(problem)));
}

/** A result as one HTML page that needs no network. */
export function toHtml(result: Result, title?: string): string {
  return reportLibrary().reportOf(result, title);
}

/** What `checkSchedule` gave, as such a page. */
export function checkToHtml(check: ScheduleCheck, title?: string): string {
  return reportLibrary().checkReportOf(check, check.warnings ?? [], title);
}

/** A result for a spreadsheet. A roster is a grid, or has a row for each assignment. */
export function toCsv(result: Result, layout?: 'grid' | 'rows'): string {
  return reportLibrary().csvOf(result, layout);
}

/** A result as the bytes of an .xlsx workbook. */
export function toWorkbook(result: Result): Uint8Array {
  return reportLibrary().workbookOf(result);
}

/** A roster's or a shop's result as iCalendar, with event ids that outlast a replan. */
export function toCalendar(result: Result): string {
  return reportLibrary().calendarOf(result);
}
