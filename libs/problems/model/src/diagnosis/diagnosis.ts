// Puts names and words to what the lanes found by number.
import type { Model } from '@nint/model';
import type { Diagnosis, DiagnosisItem, DiagnosisKind, Finding, Findings } from '@nint/problems/common';

/** These keep a job's record small. */
const MAX_ITEMS = 200;
const LONGEST_SET_NAME = 256;

const SUMMARIES: Record<DiagnosisKind, string> = {
  conflict: 'These conditions cannot all hold',
  broken_rows: 'These conditions stayed most broken during the search',
  ray: 'The objective improves without limit as these variables move together',
};

export function finiteOrNull(side: number): number | null {
  return Number.isFinite(side) ? side : null;
}

export function findingsOf(kind: DiagnosisKind, items: readonly Finding[]): Findings {
  const short = items.slice(0, MAX_ITEMS).map((item) => ({ ...item, name: item.name?.slice(0, LONGEST_SET_NAME) }));
  return { kind, items: short, omitted: Math.max(0, items.length - MAX_ITEMS) };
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

export function diagnosisOf(
  names: Pick<Model, 'variableNames' | 'rowNames'>,
  { kind, items, omitted }: Findings,
): Diagnosis {
  const summary =
    items.length > 0 ? `${SUMMARIES[kind]}.` : 'No conflict could be singled out in the time that there was.';
  return { kind, summary, items: items.map((finding) => itemOf(names, finding)), omitted };
}
