import { createHash } from 'node:crypto';
import type { Result, Status } from '@nint/runtime';
import { EXPORT_FORMAT_VERSION, readable } from '../figures';
import { type Content, Html, markup, section } from './html';
import { rosterFacts, rosterSections, rosterSubtitle } from './roster-sections';
import { progressSection, stagesSection, valuesSection } from './search-sections';
import { SCRIPT, STYLE } from './style';
import { unitSections } from './unit-sections';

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

function headline(result: Result): Html {
  const { status, objective, bound, gap, seconds, schedule, changes } = result;
  const facts: [string, string | undefined | false][] = [
    ['Status', VERDICTS[status]],
    ...rosterFacts(result),
    ['Changes', changes && String(changes.length)],
    [schedule ? 'Cost' : 'Objective', objective !== null && readable(objective)],
    ['Proved bound', bound !== null && readable(bound)],
    // A roster's cost is often near zero, where a relative gap is large and says little.
    ['Gap', !result.roster && gap !== null && gap > 0 && `${readable(100 * gap)}%`],
    ['Time', `${seconds.toFixed(1)} s`],
  ];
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

/** A result as one HTML page, which may fetch nothing. `title` stands in where the problem has no name of its own. */
export function reportOf(result: Result, title = 'Result'): string {
  const { roster, system, conflict, diagnosis, warnings } = result;
  const name = roster?.name ?? system?.name ?? title;
  const subtitle = roster
    ? rosterSubtitle(roster)
    : system && `${system.demand.length} periods · ${result.schedule?.units?.length} units`;
  const policy = `default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}`;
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
    rosterSections(result),
    unitSections(result),
    valuesSection(result),
    !conflict && [progressSection(result), stagesSection(result)],
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=1040"><meta name="nint-format-version" content="${EXPORT_FORMAT_VERSION}">
<title>${name}</title><style>${new Html(STYLE)}</style></head>
<body><header><div><h1>${name}</h1><p>${subtitle}</p></div>${headline(result)}</header>
<main>${sections}</main><script>${new Html(SCRIPT)}</script></body></html>
`.text;
}
