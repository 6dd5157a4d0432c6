import { createHash } from 'node:crypto';
import type { Result, Status } from '@nint/runtime';
import { EXPORT_FORMAT_VERSION, readable } from '../figures';
import { reportFor } from '../kinds';
import type { Fact } from '../kinds/report';
import { type Content, Html, markup, section } from './html';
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

function headline(result: Result): Html {
  const { status, objective, bound, gap, seconds, schedule } = result;
  const { facts: own = [], hidesGap } = reportFor(result).heading(result);
  const facts: Fact[] = [
    ['Status', VERDICTS[status]],
    ...own,
    [schedule ? 'Cost' : 'Objective', objective !== null && readable(objective)],
    ['Proved bound', bound !== null && readable(bound)],
    ['Gap', !hidesGap && gap !== null && gap > 0 && `${readable(100 * gap)}%`],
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
  const { conflict, diagnosis, warnings } = result;
  const report = reportFor(result);
  const { name = title, subtitle } = report.heading(result);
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
    report.sections(result),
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
