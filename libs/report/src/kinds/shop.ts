import type { Explanation } from '@nint/problems/kinds';
import { counted } from '@nint/tables';
import { shopCalendar, shopSheets, taskRows } from '../shop/files';
import { shopSections } from '../shop/sections';
import { lateness, percentOf, ShopView, titleOf } from '../shop/shop-view';
import { aligned, listed } from '../terminal';
import type { KindReport } from './report';

/** A longer list ends with a count of the rest. */
const MAX_LINES = { tasks: 12, lateJobs: 8, resources: 5, changes: 30 };

function shopLines(explanation: Explanation): string[] {
  const view = new ShopView(explanation);
  const { shop, dates, tasks, lateJobs } = view;
  const rows = tasks.map(({ id, start, end }) => [
    id,
    dates.moment(start),
    dates.moment(end, end > start ? 'end' : 'start'),
  ]);
  const [header, ...first] = aligned([['Task', 'Start', 'End'], ...rows]);
  const loads = shop.resources
    .map((one) => [one.id, percentOf(one.busy + one.setup, one)] as const)
    .sort((a, b) => b[1] - a[1]);
  const late = lateJobs.map(
    (job) =>
      `${titleOf(job)} is ${dates.span(lateness(job))} late: ${job.delays
        .slice(0, 2)
        .map(({ message }) => message)
        .join('; ')}`,
  );
  return [
    '',
    `${counted(tasks.length, 'task')} of ${counted(shop.jobs.length, 'job')}; the last ends ${dates.isDated ? 'on' : 'at'} ${dates.moment(shop.makespan, 'end')}.`,
    ...(shop.replanned
      ? []
      : listed(
          `  ${header}  Resources`,
          first.map((line, k) => `${line}  ${tasks[k].resources.join(' + ')}`.trimEnd()),
          MAX_LINES.tasks,
        )),
    ...(shop.replanned && shop.changes.length === 0
      ? ['', 'Nothing changes.']
      : listed(
          'Changes',
          shop.changes.map(({ message }) => message),
          MAX_LINES.changes,
        )),
    ...listed('Late jobs', late, MAX_LINES.lateJobs),
    ...listed(
      'Busiest resources',
      aligned(loads.slice(0, MAX_LINES.resources).map(([id, load]) => [id, `${load}%`])),
      Infinity,
    ),
  ];
}

export const shopReport: KindReport = {
  shows: ({ shop }) => shop !== undefined,
  lines: shopLines,
  rows: taskRows,
  sheets: shopSheets,
  calendar: shopCalendar,
  heading(result) {
    const { shop, dates, lateJobs } = new ShopView(result);
    const sizes = [
      counted(shop.jobs.length, 'job'),
      counted(shop.tasks.length, 'task'),
      counted(shop.resources.length, 'resource'),
    ];
    return {
      name: shop.name,
      subtitle: [...sizes, ...(shop.start ? [`from ${shop.start.slice(0, 10)}`, shop.timeZone] : [])].join(' · '),
      facts: [
        ['Last task ends', dates.moment(shop.makespan, 'end')],
        ['Late jobs', shop.jobs.some(({ due }) => due !== undefined) && String(lateJobs.length)],
        ['Changes', shop.replanned && String(shop.changes.length)],
      ],
    };
  },
  sections: shopSections,
};
