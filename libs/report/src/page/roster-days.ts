// The view of one day. Every day is in the page, and the link that was followed picks the one that shows.
import type { CoverOverview, ShiftOverview } from '@nint/problems/kinds';
import { grouped } from '../figures';
import { hourlyCover, HOURS, hoursOf } from '../hourly-cover';
import { tintOf } from '../palette';
import type { DayView, RosterView } from '../roster-view';
import { type Content, type Html, markup, section, table } from './html';
import { coverCell } from './roster-grid';

const PIXELS_AN_HOUR = 10;

function timesOf({ clock }: ShiftOverview): [start: number, end: number] | null {
  const [from, to] = clock?.split('–') ?? [];
  return clock === undefined ? null : hoursOf(from, to);
}

/** From midnight to the next day's noon. */
function barOf(view: RosterView, shift: ShiftOverview): Content {
  const [start, end] = timesOf(shift)?.map((hours) => (hours * PIXELS_AN_HOUR).toFixed(0)) ?? [];
  return (
    start &&
    markup`<svg width="${36 * PIXELS_AN_HOUR}" height="12" aria-hidden="true"><rect class="${tintOf(view.roster, shift)}" x="${start}" width="${Number(end) - Number(start)}" height="12"/></svg>`
  );
}

class DayPages {
  private readonly cover: Map<number, CoverOverview[]>;

  constructor(private readonly view: RosterView) {
    this.cover = grouped(view.roster.cover, ({ day }) => day);
  }

  page({ day }: DayView): Html {
    const { view } = this;
    const { employees, shifts, holidays, days } = view.roster;
    const duties = employees.flatMap(({ id, name }) => view.dutiesOn(id, day).map((duty) => ({ name, ...duty })));
    const rows = shifts.flatMap((shift) =>
      [
        ...grouped(
          duties.filter((duty) => duty.shift === shift),
          ({ site }) => site,
        ),
      ].map(([site, people]) => [
        [shift.name, site && ` at ${site}`, markup` <small>${shift.clock}</small>`],
        barOf(view, shift),
        people.map(({ name, skill }) => (skill ? `${name} (${skill})` : name)).join(', '),
      ]),
    );
    const away = employees.flatMap(({ name, absences = [] }) =>
      absences.filter((own) => own.days.includes(day)).map(({ reason }) => `${name} (${reason})`),
    );
    const holiday = holidays?.find((other) => other.day === day)?.name;
    const links = [
      day > 0 && markup`<a href="#day-${day - 1}">Day before</a>`,
      day + 1 < days && markup`<a href="#day-${day + 1}">Day after</a>`,
    ];
    const list = table(
      ['Shift', '', 'Who'],
      away.length > 0 ? [...rows, ['Away', '', away.join(', ')]] : rows,
      Infinity,
    );
    return markup`<div class="day" id="day-${day}"><h3>${view.dayName(day)}${holiday && `, ${holiday}`}${links}</h3>${list}${this.byHour(day)}</div>`;
  }

  private byHour(day: number): Content {
    const timed = [...hourlyCover(this.cover.get(day) ?? [])].map(
      ([place, hours]) => [place || 'Everyone', hours.map((byDay) => byDay.get(day))] as const,
    );
    const rows = timed.length > 0 ? timed : [['Everyone', HOURS.map((hour) => this.onDuty(day, hour))] as const];
    if (rows.every(([, hours]) => hours.every((cover) => !cover))) return null;
    const body = rows.map(
      ([label, hours]) => markup`<tr><th scope="row">${label}</th>${hours.map((cover) => coverCell(null, cover))}</tr>`,
    );
    return markup`<table class="grid"><colgroup><col class="names"><col span="${HOURS.length}"></colgroup><thead><tr><td class="corner">Demand by hour</td>${HOURS.map((hour) => markup`<th scope="col">${hour}</th>`)}</tr></thead><tbody class="cover">${body}</tbody></table>`;
  }

  /** The cover of the shifts that are under way at half past an hour, added up. */
  private onDuty(day: number, hour: number): CoverOverview | undefined {
    const parts = [0, 1].flatMap((daysAgo) =>
      (this.cover.get(day - daysAgo) ?? []).filter(({ shift: id, skill }) => {
        const shift = skill === undefined ? this.view.shiftNamed(id) : undefined;
        const [time, [start, end]] = [hour + 0.5 + HOURS.length * daysAgo, (shift && timesOf(shift)) ?? [0, 0]];
        return start <= time && time < end;
      }),
    );
    const sum = (amount: (part: CoverOverview) => number): number =>
      parts.reduce((total, part) => total + amount(part), 0);
    return parts.length > 0
      ? {
          day,
          shift: '',
          present: sum(({ present }) => present),
          least: sum(({ wanted, least }) => wanted ?? least ?? 0),
        }
      : undefined;
  }
}

export function daySection(view: RosterView): Content {
  const pages = new DayPages(view);
  return section(
    'days',
    'One day',
    markup`<p><small>Click a date in the roster to see that day.</small></p><div class="days">${view.days.map((day) => pages.page(day))}</div>`,
  );
}
