// A shop's schedule: a row for each resource, and a bar for each task.
import type { ShopOverview, TaskSchedule } from '@nint/problems/kinds';
import { grouped, readable } from '@nint/report/views';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Result } from './api';
import { classes, Table } from './parts';

/** In pixels, at a zoom of 1. */
const SIZE = { names: 130, plot: 1130, axis: 20, lane: 22, gap: 6, letter: 7, label: 130 };
const ZOOMS = [1, 2, 4, 8, 16];
const TINTS = 6;
const MAX_LISTED = 500;
const MINUTE_STEPS = [15, 60, 120, 240, 480, ...[1, 2, 7, 28, 364].map((days) => 1440 * days)];
const MILLISECONDS_IN = { minute: 60_000, day: 86_400_000 };

interface Bar extends TaskSchedule {
  readonly job: string;
  readonly name: string;
}

/** The instant of a local date and time. The second step mends an offset that changes between the two. */
function instantOf(local: string, timeZone: string): number {
  const wall = Date.parse(`${local.slice(0, 10)}T${local.slice(11, 16) || '00:00'}Z`);
  const offsetAt = (instant: number): number =>
    Date.parse(`${new Date(instant).toLocaleString('sv', { timeZone }).replace(' ', 'T')}Z`) - instant;
  return wall - offsetAt(wall - offsetAt(wall));
}

function clockOf({ start, tick, timeZone: zone }: ShopOverview): (time: number) => string {
  if (start === undefined || tick === 'unit') return readable;
  const timeZone = tick === 'day' ? 'UTC' : zone;
  const origin = instantOf(start, timeZone);
  const clock = tick === 'minute' && ({ hour: '2-digit', minute: '2-digit' } as const);
  const format = new Intl.DateTimeFormat('en-GB', {
    timeZone,
    weekday: 'short',
    day: 'numeric',
    month: 'short',
    ...clock,
  });
  return (time) => format.format(origin + time * MILLISECONDS_IN[tick]);
}

function stepFor(least: number, { tick }: ShopOverview): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, least)));
  const steps = [...(tick === 'minute' ? MINUTE_STEPS : []), ...[1, 2, 5, 10].map((factor) => factor * power)];
  return steps.find((step) => step >= least) as number;
}

/** First-fit interval colouring: tasks that overlap on a resource get lanes of their own. */
function lanesOf(bars: readonly Bar[]): Bar[][] {
  const lanes: Bar[][] = [[]];
  for (const bar of bars) {
    const free = lanes.find((lane) => (lane.at(-1)?.end ?? 0) <= bar.start);
    if (free) free.push(bar);
    else lanes.push([bar]);
  }
  return lanes;
}

export function Gantt({
  result,
  shop,
  other,
}: {
  result: Result;
  shop: ShopOverview;
  other?: Result | null;
}): JSX.Element {
  const [zoom, setZoom] = useState(1);
  const bars = (result.schedule?.tasks ?? [])
    .map((task, t): Bar => ({ ...task, ...shop.tasks[t] }))
    .sort((a, b) => a.start - b.start);
  const end = Math.max(1, shop.makespan, other?.shop?.makespan ?? 0);
  const [plot, moment] = [(SIZE.plot * zoom) / (other ? 2 : 1), clockOf(shop)];
  const x = (time: number): number => SIZE.names + (plot * Math.min(end, time)) / end;
  const [critical, jobs] = [new Set(shop.criticalPath), new Map(shop.jobs.map(({ id }, k) => [id, k]))];
  const others = new Map(other?.schedule?.tasks?.map((task) => [task.id, task]));
  const differs = ({ id, start, mode }: Bar): boolean =>
    others.get(id)?.start !== start || others.get(id)?.mode !== mode;
  const changed = new Set(other ? bars.filter(differs).map(({ id }) => id) : shop.changes.map(({ task }) => task));
  const held = grouped(
    bars
      .filter((bar) => bar.end > bar.start)
      .flatMap((bar) => (bar.resources?.length ? bar.resources : ['']).map((id) => ({ id, bar }))),
    ({ id }) => id,
  );
  let height = SIZE.axis;
  const rows = [...shop.resources, ...(held.has('') ? [{ id: '', name: 'No resource', breaks: [] }] : [])].map(
    (resource) => {
      const [top, lanes] = [height, lanesOf(held.get(resource.id)?.map(({ bar }) => bar) ?? [])];
      height += lanes.length * SIZE.lane + SIZE.gap;
      return { ...resource, top, lanes };
    },
  );
  const span = (start: number, until: number): { x: number; width: number } => ({
    x: x(start),
    width: Math.max(0, x(until) - x(start)),
  });
  const barOf = (bar: Bar, y: number): JSX.Element => {
    const box = span(bar.start, bar.end);
    const text = [bar.id, bar.job].find(({ length }) => length * SIZE.letter < box.width);
    return (
      <g>
        <rect
          {...box}
          y={y}
          height={SIZE.lane - 2}
          class={classes(
            'task',
            `t${(jobs.get(bar.job) ?? 0) % TINTS}`,
            critical.has(bar.id) && 'critical',
            changed.has(bar.id) && 'changed',
          )}
        >
          <title>{`${bar.name} of ${bar.job}: ${moment(bar.start)} to ${moment(bar.end)}`}</title>
        </rect>
        {text && (
          <text x={box.x + box.width / 2} y={y + 14} text-anchor="middle">
            {text}
          </text>
        )}
      </g>
    );
  };
  const step = stepFor((end * SIZE.label) / plot, shop);
  const late = shop.jobs.filter((job) => job.end > (job.due ?? Infinity));
  return (
    <section aria-label="Schedule">
      <div class="row apart">
        <h2>The last task ends at {moment(shop.makespan)}</h2>
        <label>
          Zoom{' '}
          <select onChange={({ currentTarget }) => setZoom(Number(currentTarget.value))}>
            {ZOOMS.map((factor) => (
              <option value={factor}>{factor}×</option>
            ))}
          </select>
        </label>
      </div>
      <div class="scrolls" tabIndex={0}>
        <svg
          class="gantt"
          width={`${100 * zoom}%`}
          viewBox={`0 0 ${SIZE.names + plot + SIZE.gap} ${height}`}
          role="img"
          aria-label="Gantt chart"
        >
          {Array.from({ length: Math.ceil(end / step) }, (_, k) => (
            <g>
              <path class="axis" d={`M${x(k * step)} 4V${height}`} />
              <text x={x(k * step) + 3} y={13}>
                {moment(k * step)}
              </text>
            </g>
          ))}
          {rows.map(({ id, name, top, lanes }) => (
            <g>
              <path class="axis" d={`M0 ${top - SIZE.gap / 2 - 1}H${x(end)}`} />
              <text x={0} y={top + 14}>
                {name.slice(0, SIZE.names / SIZE.letter)}
              </text>
              {shop.setups
                .filter(({ resource }) => resource === id)
                .map((setup) => (
                  <rect class="setup" {...span(setup.start, setup.end)} y={top + 7} height={6} />
                ))}
              {lanes.flatMap((lane, k) => lane.map((bar) => barOf(bar, top + k * SIZE.lane)))}
            </g>
          ))}
          {rows.flatMap(({ breaks, top, lanes }) =>
            breaks.flatMap((start, k) =>
              k % 2 === 0 ? (
                <rect class="closed" {...span(start, breaks[k + 1])} y={top} height={lanes.length * SIZE.lane} />
              ) : (
                []
              ),
            ),
          )}
        </svg>
      </div>
      <ul class="key">
        <li>
          <span class="chip critical" />
          On the critical path
        </li>
        {changed.size > 0 && (
          <li>
            <span class="chip changed" />
            Changed
          </li>
        )}
        {shop.setups.length > 0 && <li>A thin dark bar is a setup.</li>}
        <li>Tasks of one job share a tint. Grey time is closed, and a task pauses in it.</li>
      </ul>
      {late.length > 0 && (
        <Table
          headers={['Late job', 'Due', 'Ends', 'Mostly because']}
          rows={late.map((job) => [job.name, moment(job.due ?? 0), moment(job.end), job.delays[0]?.message])}
        />
      )}
      <details>
        <summary>The tasks as a table</summary>
        <Table
          headers={['Task', 'Job', 'Resources', 'Start', 'End']}
          rows={bars
            .slice(0, MAX_LISTED)
            .map((bar) => [bar.name, bar.job, bar.resources?.join(', '), moment(bar.start), moment(bar.end)])}
        />
      </details>
    </section>
  );
}
