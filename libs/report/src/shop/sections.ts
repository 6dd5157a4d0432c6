import type { Result } from '@nint/runtime';
import { readable, ruleTitle } from '../figures';
import { type Content, folded, markup, section, table } from '../page/html';
import { Gantt, ZOOMS } from './gantt';
import { lateness, percentOf, ShopView, titleOf } from './shop-view';

/** A longer list is folded, and so is not printed. */
const MAX_OPEN_ROWS = 80;
/** With more tasks than this for each resource, outlines would hide the bars. */
const DENSE_TASKS = 60;
const MAX_CAUSES = 6;

const PATTERNS = markup`<svg class="defs" aria-hidden="true"><pattern id="hatch" width="4" height="4" patternUnits="userSpaceOnUse"><rect width="4" height="4" fill="#fff"/><path d="M-1 5L5-1M-1 1L1-1M3 5L5 3" stroke="#39424f"/></pattern><pattern id="cross" width="7" height="7" patternUnits="userSpaceOnUse"><path d="M0 0L7 7M7 0L0 7" stroke="#8a93a1" stroke-width=".7"/></pattern></svg>`;

function keyOf(entries: readonly (readonly [isShown: boolean, shape: Content, meaning: string])[]): Content {
  return markup`<ul class="key">${entries.map(([isShown, shape, meaning]) => isShown && markup`<li><svg width="26" height="22">${shape}</svg>${meaning}</li>`)}</ul>`;
}

const box = (kind: string): Content => markup`<g class="${kind}"><rect x="2" y="3" width="22" height="16"/></g>`;
const mark = (kind: string, shape: string): Content =>
  markup`<svg class="mark ${kind}" x="13"><path d="${shape}"/></svg>`;

function resourceKey({ shop }: ShopView, isCondensed: boolean): Content {
  return keyOf([
    [true, box('task c0 critical'), 'Critical path to the last task'],
    [shop.setups.length > 0, box('setup'), 'Setup'],
    [
      shop.resources.some(({ breaks }) => breaks.length > 0),
      box('closed'),
      `Break${isCondensed ? ' (drawn shorter where all shifts are off)' : ''}`,
    ],
    [shop.closures.length > 0, box('closure'), 'Closure'],
    [shop.tasks.some(({ fixed }) => fixed), box('task fixed'), 'Frozen or pinned'],
    [
      shop.changes.length > 0,
      [box('task c0'), markup`<circle class="moved" cx="4" cy="4" r="3.5"/>`],
      'Changed or new',
    ],
    [shop.frozenBefore > 0, markup`<line class="now" x1="13" x2="13" y2="22"/>`, 'Frozen until here'],
  ]);
}

function jobKey({ shop: { jobs }, lateJobs }: ShopView): Content {
  return keyOf([
    [jobs.some(({ release }) => release > 0), mark('release', 'M-7 6L0 12L-7 18Z'), 'Release'],
    [jobs.some(({ due }) => due !== undefined), mark('due', 'M0 24V7L-5 0H5L0 7'), 'Due date'],
    [jobs.some(({ deadline }) => deadline !== undefined), mark('deadline', 'M0 24V7H-4V0H4V7H0'), 'Deadline'],
    [lateJobs.length > 0, markup`<rect class="overdue" y="10" width="26" height="3"/>`, '! Late'],
  ]);
}

function lateSection({ lateJobs, dates }: ShopView): Content {
  const rows = lateJobs.map((job) => [
    titleOf(job),
    dates.moment(job.end - lateness(job), 'end'),
    dates.moment(job.end, 'end'),
    job.delays.slice(0, MAX_CAUSES).map(({ message }) => markup`<div>${message}</div>`),
    dates.span(lateness(job)),
    readable(job.priority),
  ]);
  const list = table(['Job', 'Due', 'Ends', 'Where its time went', 'Late by', 'Priority'], rows, 4);
  return (
    rows.length > 0 &&
    section(
      'late',
      'What held up the late jobs',
      rows.length > MAX_OPEN_ROWS ? folded(`${rows.length} jobs, the dearest first`, false, list) : list,
    )
  );
}

function loadSection({ shop, dates }: ShopView, gantt: Gantt): Content {
  const rows = shop.resources
    .toSorted((a, b) => percentOf(b.busy + b.setup, b) - percentOf(a.busy + a.setup, a))
    .map((resource) => {
      const [busy, setup] = [percentOf(resource.busy, resource), percentOf(resource.setup, resource)];
      const bar = markup`<svg width="200" height="12"><rect class="closed" width="200" height="12"/><rect class="load" width="${2 * busy}" height="12"/><rect class="setup" x="${2 * busy}" width="${2 * setup}" height="12"/></svg>`;
      return [
        titleOf(resource),
        bar,
        `${percentOf(resource.busy + resource.setup, resource)}%`,
        resource.capacity,
        ...[resource.open, resource.busy, resource.setup].map((time) => dates.span(time)),
      ];
    });
  return (
    rows.length > 0 &&
    section(
      'load',
      'Load',
      table(['Resource', 'Until the last task ends', 'Load', 'Units', 'Open', 'Work', 'Setups'], rows, 2),
      markup`<p></p>`,
      gantt.profiles(),
    )
  );
}

function tasksSection({ tasks, dates }: ShopView): Content {
  const rows = tasks.map((task) => [
    titleOf(task),
    task.resources.join(' + '),
    dates.moment(task.start),
    dates.moment(task.end, 'end'),
    task.isCritical && 'critical',
  ]);
  return section(
    'tasks',
    'Tasks',
    folded(
      `${rows.length} tasks, by their start`,
      rows.length <= MAX_OPEN_ROWS,
      table(['Task', 'Resources', 'Start', 'End', ''], rows, Infinity),
    ),
  );
}

export function shopSections(result: Result): Content {
  const view = new ShopView(result);
  const [{ shop }, gantt] = [view, new Gantt(view)];
  const changes = markup`<ul>${shop.changes.map(({ message }) => markup`<li>${message}</li>`)}</ul>`;
  const costs = (result.costs?.byRule ?? []).map(({ rule, cost }) => [ruleTitle(rule), readable(cost)]);
  const links = [
    ['resources', shop.resources.length > 0 && 'By resource'],
    ['jobs', 'By job'],
    ['late', view.lateJobs.length > 0 && 'Late jobs'],
    ['changes', shop.replanned && 'Changes'],
    ['load', shop.resources.length > 0 && 'Load'],
    ['tasks', 'Tasks'],
  ];
  const zooms = ZOOMS.map(
    (zoom) =>
      markup`<label><input type="radio" name="zoom" value="${zoom}" autocomplete="off"${zoom === 1 && markup` checked`}>${zoom === 1 ? 'Fit' : `${zoom}×`}</label>`,
  );
  const isDense = shop.tasks.length > DENSE_TASKS * shop.resources.length;
  return markup`<div id="plan" class="${isDense && 'dense'}">${PATTERNS}<nav class="tools">${links.map(([id, title]) => title && markup`<a href="#${id}">${title}</a>`)}<input id="job" type="search" placeholder="Find a job" aria-label="Find a job">${zooms}</nav>${[
    shop.resources.length > 0 &&
      section('resources', 'By resource', resourceKey(view, gantt.axis.isCondensed), gantt.byResource()),
    section('jobs', shop.jobs.length > 1 ? 'By job' : 'By task', jobKey(view), gantt.byJob()),
    lateSection(view),
    shop.replanned &&
      section(
        'changes',
        'Changes',
        shop.changes.length === 0
          ? markup`<p>Nothing changes.</p>`
          : folded(
              `${shop.changes.length} of ${shop.tasks.length} tasks`,
              shop.changes.length <= MAX_OPEN_ROWS,
              changes,
            ),
      ),
    loadSection(view, gantt),
    costs.length > 0 && section('costs', 'Cost by rule', table(['Rule', 'Cost'], costs)),
    tasksSection(view),
  ]}</div>`;
}
