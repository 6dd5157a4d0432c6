import { createHash } from 'node:crypto';
import type { ScheduleCheck } from '@nint/problems/kinds';
import type { Result, Status } from '@nint/runtime';
import { EXPORT_FORMAT_VERSION, readable } from '../figures';
import { reportFor } from '../kinds';
import type { Fact } from '../kinds/report';
import { type Content, folded, Html, markup, section } from './html';
import { progressSection, stagesSection } from './search-sections';
import { SCRIPT, STYLE } from './style';

const VERDICTS: Record<Status, string> = {
  optimal: 'Verified, and proved best',
  feasible: 'Verified',
  infeasible: 'Proved impossible',
  unbounded: 'Proved unbounded',
  no_solution: 'No solution found',
};

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

function factList(facts: readonly Fact[]): Html {
  return markup`<dl>${facts.map(([label, value]) => value && markup`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`;
}

function listSection(id: string, title: string, lead: string | null, sentences: readonly string[]): Content {
  return section(
    id,
    title,
    lead && markup`<p>${lead}</p>`,
    markup`<ul>${sentences.map((sentence) => markup`<li>${sentence}</li>`)}</ul>`,
  );
}

function pageOf(name: string, subtitle: string | undefined, facts: readonly Fact[], sections: Content): string {
  const policy = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=1040"><meta name="nint-format-version" content="${EXPORT_FORMAT_VERSION}">
<title>${name}</title><style>${new Html(STYLE)}</style></head>
<body><header><div><h1>${name}</h1><p>${subtitle}</p></div>${factList(facts)}</header>
<main>${sections}</main><script>${new Html(SCRIPT)}</script></body></html>
`.text;
}

/** A result as one HTML page, which may fetch nothing. `title` stands in where the problem has no name of its own. */
export function reportOf(result: Result, title = 'Result'): string {
  const { conflict, diagnosis, warnings, status, objective, bound, gap, seconds, schedule } = result;
  const report = reportFor(result);
  const { name = conflict?.name ?? title, subtitle, facts = [], hidesGap, foldsSearch } = report.heading(result);
  const searchFacts: Fact[] = [
    ['Proved bound', bound !== null && readable(bound)],
    ['Gap', !hidesGap && gap !== null && gap > 0 && `${readable(100 * gap)}%`],
    ['Time', `${seconds.toFixed(1)} s`],
  ];
  const search = [progressSection(result), stagesSection(result)];
  const sections = [
    conflict &&
      listSection(
        'conflict',
        'Rules that cannot all hold',
        conflict.summary,
        conflict.rules.map(({ message }) => message),
      ),
    diagnosis &&
      listSection('diagnosis', 'Why there is no answer', diagnosis.summary, [
        ...diagnosis.items.map(({ message }) => message),
        ...(diagnosis.omitted > 0 ? [`and ${diagnosis.omitted} more`] : []),
      ]),
    warnings.length > 0 && listSection('warnings', 'Warnings', null, warnings),
    report.sections(result),
    !conflict &&
      (foldsSearch
        ? section(
            'solver',
            'The solver',
            folded('Its bound, and how the search went', false, [factList(searchFacts), search]),
          )
        : search),
  ];
  const cost: Fact = [schedule ? 'Cost' : 'Objective', objective !== null && readable(objective)];
  return pageOf(
    name,
    subtitle,
    [['Status', VERDICTS[status]], ...facts, cost, ...(foldsSearch ? [] : searchFacts)],
    sections,
  );
}

/** The verdict on a schedule as such a page, with each hard rule that it breaks. */
export function checkReportOf(check: ScheduleCheck, warnings: readonly string[], title = 'Schedule'): string {
  const { feasible, violations, objective } = check;
  const unsolved = {
    bound: null,
    gap: null,
    seconds: 0,
    values: {},
    strategy: null,
    trace: [],
    incumbents: [],
    bounds: [],
  };
  const result: Result = {
    formatVersion: EXPORT_FORMAT_VERSION,
    status: 'feasible',
    stoppedBy: 'finished',
    ...unsolved,
    ...check,
    warnings,
  };
  const report = reportFor(result);
  const { name = title, subtitle, facts = [] } = report.heading(result);
  return pageOf(
    name,
    subtitle,
    [['Status', feasible ? 'Legal' : 'Not legal'], ...facts, ['Cost', readable(objective)]],
    [
      !feasible &&
        listSection(
          'violations',
          'Hard rules that are broken',
          null,
          violations.map(({ message }) => message),
        ),
      warnings.length > 0 && listSection('warnings', 'Warnings', null, warnings),
      report.sections(result),
    ],
  );
}
