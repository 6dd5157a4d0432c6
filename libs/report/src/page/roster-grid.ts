import type {
  Change,
  CostPart,
  CoverOverview,
  EmployeeOverview,
  RosterOverview,
  ShiftOverview,
} from '@nint/problems/kinds';
import { grouped, readable } from '../figures';
import { clockHour, hourlyCover } from '../hourly-cover';
import { tintOf } from '../palette';
import { type DayView, type RosterView, spanOf } from '../roster-view';
import { type Content, folded, type Html, markup } from './html';

/** The classes `a0` to `a5` hatch kinds of absence. */
const HATCHINGS = 6;
/** A block's notes stand open if there are no more. */
const FEW_NOTES = 40;
/** A cell holds so many letters at full size, and a count with its need on one line below this. */
const SHORT_ID = 3;
const CROWD = 10;

/** Each reason for an absence, with its initials and its classes. */
export function absenceMarks({ employees }: RosterOverview): Map<string, { code: string; classes: string }> {
  const reasons = [...new Set(employees.flatMap(({ absences = [] }) => absences.map(({ reason }) => reason)))];
  const initials = reasons.map((reason) =>
    reason
      .split(/\s+/, SHORT_ID)
      .map((word) => [...word][0])
      .join('')
      .toLowerCase(),
  );
  const codeOf = (k: number): string => (initials.indexOf(initials[k]) < k ? `${initials[k]}${k + 1}` : initials[k]);
  return new Map(reasons.map((reason, k) => [reason, { code: codeOf(k), classes: `away a${k % HATCHINGS}` }]));
}

/** Whether a cost belongs on a cell. A change has a mark of its own. */
export function isBrokenWish({ rule, employee, day }: CostPart): boolean {
  return rule !== 'change' && employee !== undefined && day !== undefined;
}

function classesOf(day: DayView | null, ...others: (string | false | undefined)[]): Html {
  const names = [day?.weekday === 'Mon' && 'mon', day?.isWeekend && 'we', ...others].filter(Boolean).join(' ');
  return markup`${names && markup` class="${names}"`}`;
}

export function coverCell(day: DayView | null, cover: CoverOverview | undefined): Html {
  if (!cover) return markup`<td${classesOf(day)}></td>`;
  const { present, least, wanted, most } = cover;
  if ((wanted ?? least ?? most) === undefined)
    return markup`<td${classesOf(day, present > 0 && 'unasked')} title="No row of cover asks for this">${present}<small>/?</small></td>`;
  const isShort = present < (wanted ?? least ?? 0);
  const isOver = present > (cover.skill === undefined ? (wanted ?? most ?? Infinity) : (most ?? Infinity));
  const need = wanted ?? (least === undefined ? `≤${most}` : least === most ? least : `${least}+`);
  return markup`<td${classesOf(day, isShort && 'short', isOver && 'over')}>${isShort && '▼'}${isOver && '▲'}${present}<small>/${need}</small></td>`;
}

/** The grid, in blocks of four weeks: everyone's shifts, the cover beneath them, and a note for each broken wish. */
export class RosterGrid {
  private readonly tints: Map<ShiftOverview, string>;
  private readonly marks: ReturnType<typeof absenceMarks>;
  private readonly wishes: CostPart[];
  private readonly changes: Map<string, Change>;

  constructor(
    private readonly view: RosterView,
    items: readonly CostPart[],
    changes: readonly Change[],
  ) {
    this.tints = new Map(view.roster.shifts.map((shift) => [shift, tintOf(view.roster, shift)]));
    this.marks = absenceMarks(view.roster);
    this.wishes = items.filter(isBrokenWish);
    this.changes = new Map(changes.map((change) => [`${change.day} ${change.employee}`, change]));
  }

  block(days: readonly DayView[], k: number): Html {
    const { employees } = this.view.roster;
    const isWithin = ({ day = -1 }: { day?: number }): boolean => day >= days[0].day && day < days[0].day + days.length;
    const byEmployee = grouped(this.wishes.filter(isWithin), ({ employee }) => employee);
    const notes = employees.flatMap(({ id }) => byEmployee.get(id) ?? []);
    const noted = grouped(notes.entries(), ([, { day, employee }]) => `${day} ${employee}`);
    const isWordy = this.view.roster.shifts.some(({ id }) => id.length > SHORT_ID);
    const rows = employees.map((employee) => this.row(employee, days, noted));
    const list = markup`<ol class="notes">${notes.map(({ message, cost }) => markup`<li>${message} <small>${cost < Infinity ? `Cost ${readable(cost)}` : 'A hard rule'}</small></li>`)}</ol>`;
    return markup`<div class="block" id="block-${k}"><h3>${spanOf(days)}</h3><table class="grid${isWordy && ' wordy'}">${this.head(days)}<tbody class="people">${rows}</tbody>${this.cover(days, this.view.roster.cover.filter(isWithin))}</table>${
      notes.length > 0 &&
      folded(`${notes.length} broken ${notes.length === 1 ? 'wish' : 'wishes'}`, notes.length <= FEW_NOTES, list)
    }</div>`;
  }

  private head(days: readonly DayView[]): Html {
    const frozen = days.filter(({ day }) => day < this.view.roster.frozenDays).length;
    const cells = days.map((day) => {
      const holiday = this.view.roster.holidays?.find((other) => other.day === day.day)?.name;
      return markup`<th scope="col"${classesOf(day, holiday && 'holiday')} title="${day.label}${holiday && `, ${holiday}`}"><a href="#day-${day.day}"><small>${day.weekday}</small>${day.number}${holiday && '*'}</a></th>`;
    });
    const months = [...new Set(days.map(({ month }) => month))].join(' – ');
    const band =
      frozen > 0 && markup`<tr><td class="corner"></td><td class="frozen" colspan="${frozen}">frozen</td></tr>`;
    return markup`<colgroup><col class="names"><col span="${days.length}"></colgroup><thead>${band}<tr><td class="corner">${months}</td>${cells}</tr></thead>`;
  }

  private row(
    { id, name, away, absences, grade }: EmployeeOverview,
    days: readonly DayView[],
    noted: Map<string, [number, CostPart][]>,
  ): Html {
    const cells = days.map((day) => {
      const key = `${day.day} ${id}`;
      const [shift, notes, change] = [this.view.shiftOn(id, day.day), noted.get(key), this.changes.get(key)];
      const isAway = !shift && away.includes(day.day);
      const mark = isAway
        ? this.marks.get(absences?.findLast(({ days: own }) => own.includes(day.day))?.reason ?? '')
        : undefined;
      const duties = this.view.dutiesOn(id, day.day);
      const places = [...new Set(duties.flatMap(({ site, skill }) => [site ?? [], skill ?? []].flat()))];
      const text = [
        duties.map((duty) => duty.shift.id).join('+'),
        mark?.code,
        places.length > 0 && markup`<small title="${places.join(', ')}">${places.join(' ')}</small>`,
      ];
      const title = notes && markup` title="${notes.map(([, { message }]) => message).join('\n')}"`;
      const classes = classesOf(
        day,
        shift && this.tints.get(shift),
        isAway && (mark?.classes ?? 'away'),
        change && shift?.night && 'night',
        notes && 'wish',
        change && 'changed',
      );
      const before = change && markup`<s>${change.before ?? 'off'}</s>`;
      return markup`<td${classes}${title}>${before}${text}${notes && markup`<sup>${notes.map(([k]) => k + 1).join(',')}</sup>`}</td>`;
    });
    return markup`<tr><th scope="row" title="${name}">${name}${grade && markup`<small>${grade}</small>`}</th>${cells}</tr>`;
  }

  private cover(days: readonly DayView[], posts: readonly CoverOverview[]): Content {
    const isCrowded = posts.some(({ present, least = 0, wanted = least }) => Math.max(present, wanted) >= CROWD);
    const { view } = this;
    const row = (label: string, isMinor: boolean, coverOn: (day: number) => CoverOverview | undefined): Html =>
      markup`<tr${isMinor && markup` class="skill"`}><th scope="row" title="${label}">${label}</th>${days.map((day) => coverCell(day, coverOn(day.day)))}</tr>`;
    const order = new Map(view.roster.shifts.map(({ id }, k) => [id, k]));
    const placeOf = ([, [{ shift }]]: [string, CoverOverview[]]): number => order.get(shift) ?? order.size;
    const byShift = [
      ...grouped(
        posts.filter(({ from }) => from === undefined),
        (post) => view.demandName(post),
      ),
    ]
      .sort((a, b) => placeOf(a) - placeOf(b) || a[0].localeCompare(b[0]))
      .map(([label, own]) => row(label, own[0].skill !== undefined, (day) => own.find((post) => post.day === day)));
    const byHour = [...hourlyCover(posts)].flatMap(([place, hours]) =>
      hours.flatMap((byDay, hour) =>
        byDay.size > 0 ? [row(`${clockHour(hour)}${place && `, ${place}`}`, false, (day) => byDay.get(day))] : [],
      ),
    );
    const rows = [...byShift, ...byHour];
    return (
      rows.length > 0 &&
      markup`<tbody class="cover${isCrowded && ' crowded'}"><tr class="heading"><th scope="rowgroup" colspan="${days.length + 1}">Cover: present / needed</th></tr>${rows}</tbody>`
    );
  }
}
