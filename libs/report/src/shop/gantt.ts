// Gantt charts. Every place is a percentage of the width, so that a zoom stretches the bars and leaves the text alone.
import type { JobOverview, ResourceOverview } from '@nint/problems/kinds';
import { grouped } from '../figures';
import { type Content, type Html, markup } from '../page/html';
import { lateness, openParts, type ShopView, type Span, type TaskView, titleOf } from './shop-view';
import { CHART_WIDTH, TimeAxis } from './time-axis';

export const ZOOMS = [1, 4, 16, 64];
/** In pixels. */
const LANE = 22;
const LETTER_WIDTH = 6.4;
const PROFILE_HEIGHT = 44;
const COLOURS = 8;
/** A crew whose tasks overlap more than this is drawn as its load alone. */
const MAX_LANES = 6;
/** Up to this many tasks, a plan of one job has a row for each. */
const MAX_TASK_ROWS = 2500;

/** The lane of each task, such that those in one lane do not overlap. */
function lanesOf(tasks: readonly TaskView[]): number[] {
  const ends: number[] = [];
  return tasks.map(({ start, end }) => {
    const free = ends.findIndex((last) => last <= start);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = end;
    return lane;
  });
}

function headingOf({ id, name }: { id: string; name: string }): Html {
  return markup`${id}${name !== id && markup` <small>${name}</small>`}`;
}

export class Gantt {
  readonly axis: TimeAxis;
  private readonly jobNumbers: Map<string, number>;
  private readonly users = new Map<string, TaskView[]>();

  constructor(private readonly view: ShopView) {
    this.axis = new TimeAxis(view);
    this.jobNumbers = new Map(view.shop.jobs.map(({ id }, j) => [id, j]));
    for (const { id } of view.shop.resources) this.users.set(id, []);
    for (const task of view.tasks) for (const id of task.resources) this.users.get(id)?.push(task);
  }

  byResource(): Html {
    const { shop } = this.view;
    const setups = grouped(shop.setups, ({ resource }) => resource);
    return this.chart(
      shop.resources.map((resource) => {
        const tasks = this.users.get(resource.id) ?? [];
        const breaks = this.view.breaksOf([resource.id]);
        if (lanesOf(tasks).some((lane) => lane >= MAX_LANES)) return this.profileRow(resource);
        const changes = (setups.get(resource.id) ?? []).flatMap(({ start, end, task }) =>
          openParts([start, end], breaks).map(
            (part) =>
              markup`<rect class="setup" ${this.across(part)} y="5" height="${LANE - 8}"><title>Setup for ${task}: ${this.view.period(start, end)}</title></rect>`,
          ),
        );
        return this.row(headingOf(resource), tasks, (task) => (shop.jobs.length > 1 ? task.job : task.id), [
          this.closed(resource),
          changes,
        ]);
      }),
    );
  }

  byJob(): Html {
    const { shop, tasks } = this.view;
    const holders = ({ resources }: TaskView): string => resources.join(' + ');
    if (shop.jobs.length === 1 && tasks.length <= MAX_TASK_ROWS)
      return this.chart(
        tasks.map((task) => this.row(headingOf(task), [task], holders, this.dateMarks(shop.jobs[0], false))),
      );
    const members = grouped(tasks, ({ job }) => job);
    const firstStart = ({ id }: JobOverview): number => members.get(id)?.[0].start ?? 0;
    return this.chart(
      shop.jobs
        .toSorted((a, b) => firstStart(a) - firstStart(b))
        .map((job) => {
          const title = lateness(job) > 0 ? markup`<b class="late">! ${headingOf(job)}</b>` : headingOf(job);
          return this.row(
            title,
            members.get(job.id) ?? [],
            (task) => task.resources[0] ?? task.name,
            null,
            this.dateMarks(job, true),
          );
        }),
    );
  }

  /** The load over time of each resource that has several units. */
  profiles(): Content {
    const crews = this.view.shop.resources.filter(
      ({ id, capacity }) => capacity > 1 && lanesOf(this.users.get(id) ?? []).every((lane) => lane < MAX_LANES),
    );
    return crews.length > 0 && this.chart(crews.map((crew) => this.profileRow(crew)));
  }

  private chart(rows: readonly Html[]): Html {
    const { axis, view } = this;
    const scales = ZOOMS.map((zoom) => ({ zoom, ticks: axis.ticks(zoom) }));
    const labels = scales.map(
      ({ zoom, ticks }) =>
        markup`<g class="at${zoom}">${ticks.map(({ x, label, isMajor }) => markup`<line x1="${x}%" x2="${x}%" y1="6" y2="22"/><text x="${x}%" dx="3" y="16"${isMajor && markup` class="major"`}>${label}</text>`)}</g>`,
    );
    const lines = scales.map(
      ({ zoom, ticks }) =>
        markup`<g class="at${zoom}">${ticks.map(({ x }) => markup`<line x1="${x}%" x2="${x}%" y2="100%"/>`)}</g>`,
    );
    const now =
      view.shop.frozenBefore > 0 &&
      markup`<line class="now" x1="${axis.x(view.shop.frozenBefore)}%" x2="${axis.x(view.shop.frozenBefore)}%" y2="100%"/>`;
    return markup`<div class="gantt"><div class="sheet"><svg class="guides" aria-hidden="true">${lines}${now}</svg><table><thead><tr><th></th><td><svg height="22">${labels}</svg></td></tr></thead><tbody>${rows}</tbody></table></div></div>`;
  }

  private row(
    title: Content,
    tasks: readonly TaskView[],
    labelOf: (task: TaskView) => string,
    below: Content,
    above?: Content,
  ): Html {
    const lanes = lanesOf(tasks);
    const height = LANE * (1 + lanes.reduce((a, b) => Math.max(a, b), 0)) + 2;
    return markup`<tr><th scope="row">${title}</th><td><svg height="${height}">${below}${tasks.map((task, k) => this.bar(task, LANE * lanes[k], labelOf(task)))}${above}</svg></td></tr>`;
  }

  /** A task that pauses is drawn in pieces, which a line joins. Its label shows from the zoom at which it fits. */
  private bar(task: TaskView, top: number, label: string): Html {
    const { axis, view } = this;
    const { start, end, job, resources } = task;
    const parts = openParts([start, end], view.breaksOf(resources));
    const width = ([from, to]: Span): number => axis.x(to) - axis.x(from);
    const widest = parts.reduce((most, part) => (width(part) > width(most) ? part : most), [start, start]);
    const zoom = ZOOMS.find(
      (factor) => (factor * CHART_WIDTH * width(widest)) / 100 >= LETTER_WIDTH * label.length + 2,
    );
    const kinds = [
      `c${(this.jobNumbers.get(job) ?? 0) % COLOURS}`,
      task.isCritical && 'critical',

      task.fixed && 'fixed',
    ];
    const tip = [titleOf(task), view.period(start, end), resources.join(' + '), task.family && `Family ${task.family}`]
      .filter(Boolean)
      .join('\n');
    return markup`<g class="task ${kinds.filter(Boolean).join(' ')}" data-job="${job}"><title>${tip}</title>${
      parts.length > 1 && markup`<line x1="${axis.x(start)}%" x2="${axis.x(end)}%" y1="${top + 12}" y2="${top + 12}"/>`
    }${start === end ? markup`<circle cx="${axis.x(start)}%" cy="${top + 12}" r="4"/>` : parts.map((part) => markup`<rect ${this.across(part)} y="${top + 3}" height="${LANE - 4}"/>`)}${
      zoom &&
      markup`<text class="from${zoom}" x="${(axis.x(widest[0]) + width(widest) / 2).toFixed(3)}%" y="${top + 16}">${label}</text>`
    }${task.isChanged && markup`<circle class="moved" cx="${axis.x(start)}%" cy="${top + 4}" r="3.5"/>`}</g>`;
  }

  private across([start, end]: Span): Html {
    return markup`x="${this.axis.x(start)}%" width="${(this.axis.x(end) - this.axis.x(start)).toFixed(3)}%"`;
  }

  private closed({ id }: ResourceOverview): Content {
    const { view } = this;
    const closures = view.shop.closures.filter(({ resources }) => resources.includes(id));
    return [
      view.breaksOf([id]).map((span) => markup`<rect class="closed" ${this.across(span)} height="100%"/>`),
      closures.map(
        ({ start, end, reason }) =>
          markup`<svg class="closure" ${this.across([start, end])}><title>${reason || 'Closed'}: ${view.period(start, end)}</title><rect width="100%" height="100%"/><text x="3" y="16">${reason}</text></svg>`,
      ),
    ];
  }

  private dateMarks(job: JobOverview, showsLateness: boolean): Content {
    const { axis, view } = this;
    const mark = (time: number | undefined, kind: string, word: string, shape: string): Content =>
      time !== undefined &&
      time <= axis.end &&
      markup`<svg class="mark ${kind}" x="${axis.x(time)}%"><title>${word} ${view.dates.moment(time, kind === 'release' ? 'start' : 'end')}</title><path d="${shape}"/></svg>`;
    return [
      showsLateness &&
        lateness(job) > 0 &&
        markup`<rect class="overdue" ${this.across([job.end - lateness(job), job.end])} y="${LANE - 1}" height="3"/>`,
      job.release > 0 && mark(job.release, 'release', 'Released', 'M-7 6L0 12L-7 18Z'),
      mark(job.due, 'due', 'Due', 'M0 24V7L-5 0H5L0 7'),
      mark(job.deadline, 'deadline', 'Deadline', 'M0 24V7H-4V0H4V7H0'),
    ];
  }

  private profileRow(resource: ResourceOverview): Html {
    const { id, capacity } = resource;
    const steps = new Map<number, number>();
    for (const { start, end, units, resources } of this.users.get(id) ?? []) {
      const held = units[resources.indexOf(id)];
      for (const [from, to] of openParts([start, end], this.view.breaksOf([id])))
        steps.set(from, (steps.get(from) ?? 0) + held).set(to, (steps.get(to) ?? 0) - held);
    }
    let load = 0;
    const outline = [...steps]
      .sort(([a], [b]) => a - b)
      .map(([time, rise]) => `H${this.axis.x(time)}V${capacity - (load += rise)}`);
    return markup`<tr><th scope="row">${headingOf(resource)}<br><small>load, from 0 to ${capacity}</small></th><td><svg height="${PROFILE_HEIGHT}">${this.closed(resource)}<svg viewBox="0 0 100 ${capacity}" preserveAspectRatio="none" y="4" height="${PROFILE_HEIGHT - 4}"><path class="load" d="M0 ${capacity}${outline.join('')}Z"/></svg><line class="limit" x2="100%" y1="4" y2="4"/></svg></td></tr>`;
  }
}
