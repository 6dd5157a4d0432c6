// A shop's schedule as a table, a workbook and a calendar.
import { createHash } from 'node:crypto';
import type { Result } from '@nint/runtime';
import type { WrittenSheet } from '@nint/tables';
import { ICalEventStatus } from 'ical-generator';
import { comingMonday, newCalendar, oneLine, sequenceAt } from '../calendar';
import { EXPORT_FORMAT_VERSION } from '../figures';
import type { Cell } from '../kinds/report';
import { lateness, percentOf, ShopView, titleOf } from './shop-view';

const MILLISECONDS_IN = { unit: 60_000, minute: 60_000, day: 86_400_000 };

/** `nint check` and `nint replan` read `task`, `start`, `resources` and `mode` back. */
export function taskRows(result: Result): Cell[][] {
  const view = new ShopView(result);
  return [
    ['task', 'job', 'name', 'resources', 'start', 'end', 'mode', 'critical'],
    ...view.tasks.map(({ id, job, name, resources, start, end, mode, isCritical }) => [
      ...[
        id,
        job,
        name === id ? undefined : name,
        resources.join(' | '),
        view.cell(start),
        view.cell(end, end > start ? 'end' : 'start'),
        mode,
      ],
      isCritical ? 'yes' : undefined,
    ]),
  ];
}

export function shopSheets(result: Result): WrittenSheet[] {
  const view = new ShopView(result);
  const { shop, dates } = view;
  const sheet = (name: string, [header, ...rows]: Cell[][]): WrittenSheet => ({
    name,
    rows: [header.map((value) => ({ value, style: { bold: true } })), ...rows],
    frozen: { rows: 1, columns: 1 },
  });
  const unit = shop.tick === 'unit' ? '' : ` (${shop.tick}s)`;
  const jobs = shop.jobs.map((job) => [
    job.id,
    job.name,
    job.priority,
    job.due === undefined ? undefined : view.cell(job.due, 'end'),
    view.cell(job.end, 'end'),
    lateness(job),
    job.delays.map(({ message }) => message).join('; '),
  ]);
  const loads = shop.resources.map((one) => [
    one.id,
    one.name,
    one.capacity,
    one.open,
    one.busy,
    one.setup,
    percentOf(one.busy + one.setup, one),
  ]);
  const setups = shop.setups.map(({ resource, task, start, end }) => [
    resource,
    task,
    view.cell(start),
    view.cell(end, 'end'),
  ]);
  return [
    sheet(
      'Schedule',
      taskRows(result).map((row, k) => [...row, ['formatVersion', EXPORT_FORMAT_VERSION][k]]),
    ),
    sheet('Jobs', [['job', 'name', 'priority', 'due', 'end', `late by${unit}`, 'where its time went'], ...jobs]),
    sheet('Load', [['resource', 'name', 'units', `open${unit}`, `work${unit}`, `setups${unit}`, 'load (%)'], ...loads]),
    ...(setups.length > 0 ? [sheet('Setups', [['resource', 'for task', 'start', 'end'], ...setups])] : []),
    ...(shop.replanned
      ? [
          sheet('Changes', [
            ['task', 'was to start', 'change'],
            ...shop.changes.map(({ task, start, message }) => [
              task,
              start === undefined ? undefined : dates.moment(start),
              message,
            ]),
          ]),
        ]
      : []),
  ];
}

/** An event's id follows from the shop's name and the task's id, so a replan updates it. Without dates, time counts from the coming Monday. */
export function shopCalendar(result: Result, now = new Date()): string {
  const { shop, tasks, dates } = new ShopView(result);
  const calendar = newCalendar(shop.name, 'shop');
  const origin = Date.parse(dates.isDated ? dates.iso(0) : comingMonday(now));
  for (const task of tasks) {
    const [start, end] = [task.start, Math.max(task.end, task.start + Number(shop.tick === 'day'))].map(
      (tick) => new Date(origin + tick * MILLISECONDS_IN[shop.tick]),
    );
    calendar.createEvent({
      ...{
        start,
        end,
        allDay: shop.tick === 'day',
        sequence: sequenceAt(now),
        stamp: now,
        status: ICalEventStatus.CONFIRMED,
      },
      id: `${createHash('sha256')
        .update(JSON.stringify([shop.name, task.id]))
        .digest('hex')
        .slice(0, 32)}@nint`,
      summary: oneLine(titleOf(task)),
      location: task.resources.length > 0 ? oneLine(task.resources.join(' + ')) : null,
    });
  }
  return `${calendar.toString()}\r\n`;
}
