// Why a solve has no answer. The lanes find it by number, and the result tells it by name.
import type { Model } from '@nint/model';
import type { Status } from '../result';

/** These keep a job's record small. */
const MOST_ITEMS = 200;
const LONGEST_SET_NAME = 256;

export type DiagnosisKind = 'conflict' | 'broken_rows' | 'ray';

export interface DiagnosisItem {
  /** `variable` is one that runs away. The others are conditions, named as `check` names them. */
  readonly kind: 'row' | 'bound' | 'integrality' | 'semi' | 'sos' | 'indicator' | 'variable';
  readonly name: string;
  /** The sides that matter; null where one is open, or plays no part. */
  readonly lower: number | null;
  readonly upper: number | null;
  /** For a broken row, its value when last broken. For a ray, the variable's rate of change. Else null. */
  readonly value: number | null;
  /** The same in words. */
  readonly message: string;
}

export interface Diagnosis {
  /** `conflict` goes with the status `infeasible`, `broken_rows` with `no_solution`, and `ray` with `unbounded`. */
  readonly kind: DiagnosisKind;
  readonly summary: string;
  readonly items: readonly DiagnosisItem[];
  /** How many more items there are than are listed. */
  readonly omitted: number;
}

export interface Finding extends Omit<DiagnosisItem, 'name' | 'message'> {
  readonly index: number;
  /** A set's name is in the problem, and not with the other names. */
  readonly name?: string;
  /** The part of the search's points at which it was broken. */
  readonly share?: number;
}

export interface Findings extends Pick<Diagnosis, 'kind' | 'omitted'> {
  readonly items: readonly Finding[];
}

const STATUS_OF: Record<DiagnosisKind, Status> = {
  conflict: 'infeasible',
  broken_rows: 'no_solution',
  ray: 'unbounded',
};

const SUMMARIES: Record<DiagnosisKind, string> = {
  conflict: 'These conditions cannot all hold',
  broken_rows: 'These conditions stayed most broken during the search',
  ray: 'The objective improves without limit as these variables move together',
};

export function finiteOrNull(side: number): number | null {
  return Number.isFinite(side) ? side : null;
}

export function findingsOf(kind: DiagnosisKind, items: readonly Finding[]): Findings {
  const short = items.slice(0, MOST_ITEMS).map((item) => ({ ...item, name: item.name?.slice(0, LONGEST_SET_NAME) }));
  return { kind, items: short, omitted: Math.max(0, items.length - MOST_ITEMS) };
}

/** Another thread may still tell of broken rows after a proof. */
export function latestFindings(known: Findings | undefined, heard: Findings): Findings {
  return known && known.kind !== 'broken_rows' && heard.kind === 'broken_rows' ? known : heard;
}

function figure(value: number): number {
  return Number(value.toPrecision(10));
}

function sidesText({ lower, upper }: Finding): string {
  if (lower === null) return upper === null ? 'defined' : `at most ${figure(upper)}`;
  if (upper === null) return `at least ${figure(lower)}`;
  return lower === upper ? `equal to ${figure(lower)}` : `at least ${figure(lower)} and at most ${figure(upper)}`;
}

function demandText(finding: Finding, name: string): string {
  switch (finding.kind) {
    case 'row':
      return `row ${name} must be ${sidesText(finding)}`;
    case 'indicator':
      return `row ${name} must be ${sidesText(finding)} when its indicator is on`;
    case 'bound':
      return `variable ${name} must be ${sidesText(finding)}`;
    case 'integrality':
      return `variable ${name} must be an integer`;
    case 'semi':
      return `variable ${name} must be 0, or ${sidesText(finding)}`;
    case 'sos':
      return `set ${name} may have ${finding.upper === 1 ? 'one member that is' : 'two neighbours that are'} not zero`;
    case 'variable':
      return `variable ${name} ${(finding.value ?? 0) > 0 ? 'rises' : 'falls'} at a rate of ${figure(Math.abs(finding.value ?? 0))}`;
  }
}

function itemOf(names: Pick<Model, 'variableNames' | 'rowNames'>, finding: Finding): DiagnosisItem {
  const { kind, index, lower, upper, value, share } = finding;
  const name = finding.name ?? (kind === 'row' || kind === 'indicator' ? names.rowNames : names.variableNames)[index];
  const last = value === null || kind === 'sos' ? '' : `, and was last ${figure(value)}`;
  const record = share === undefined ? '' : `; it was broken at ${Math.ceil(100 * share)}% of the points${last}`;
  return { kind, name, lower, upper, value, message: demandText(finding, name) + record };
}

export function explains(findings: Findings | undefined, status: Status): findings is Findings {
  return findings !== undefined && STATUS_OF[findings.kind] === status;
}

export function diagnosisOf(
  names: Pick<Model, 'variableNames' | 'rowNames'>,
  { kind, items, omitted }: Findings,
): Diagnosis {
  const summary =
    items.length > 0 ? `${SUMMARIES[kind]}.` : 'No conflict could be singled out in the time that there was.';
  return { kind, summary, items: items.map((finding) => itemOf(names, finding)), omitted };
}
