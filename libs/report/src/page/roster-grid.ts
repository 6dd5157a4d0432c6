import type { Change, CostPart, CoverOverview, EmployeeOverview, ShiftOverview } from '@nint/problems/kinds';
import { grouped, readable } from '../figures';
import { type DayView, type RosterView, spanOf } from '../roster-view';
import { type Content, folded, type Html, markup } from './html';

/** The classes `t0` to `t5` tint day shifts, and `n0` to `n1` nights. */
const TINTS = { t: 6, n: 2 };
/** A block's notes stand open if there are no more. */
const FEW_NOTES = 40;
/** A cell holds so many letters at full size, and a count with its need on one line below this. */
const SHORT_ID = 3;
const CROWD = 10;

export function tintOf(view: RosterView, shift: ShiftOverview): string {
  const family = shift.night ? 'n' : 't';
  return family + (view.roster.shifts.filter(({ night }) => night === shift.night).indexOf(shift) % TINTS[family]);
}

/** Whether a cost belongs on a cell. A change has a mark of its own. */
export function isBrokenWish({ rule, employee, day }: CostPart): boolean {
  return rule !== 'change' && employee !== undefined && day !== undefined;
}

function classesOf(day: DayView, ...others: (string | false | undefined)[]): Html {
  const names = [day.weekday === 'Mon' && 'mon', day.isWeekend && 'we', ...others].filter(Boolean).join(' ');
  return markup`${names && markup` class="${names}"`}`;
}

function coverCell(day: DayView, post: CoverOverview | undefined): Html {
  if (!post) return markup`<td${classesOf(day)}></td>`;
  const { present, least, wanted, most } = post;
  const [isShort, isOver] = [
    present < (wanted ?? least ?? 0),
    present > (post.skill === undefined ? (wanted ?? most ?? Infinity) : (most ?? Infinity)),
  ];
  const need = wanted ?? (least === undefined ? `≤${most}` : least === most ? least : `${least}+`);
  return markup`<td${classesOf(day, isShort && 'short', isOver && 'over')}>${isShort && '▼'}${isOver && '▲'}${present}<small>/${need}</small></td>`;
}

/** The grid, in blocks of four weeks: everyone's shifts, the cover beneath them, and a note for each broken wish. */
export class RosterGrid {
  private readonly tints: Map<ShiftOverview, string>;
  private readonly wishes: CostPart[];
  private readonly changes: Map<string, Change>;

  constructor(
    private readonly view: RosterView,
    items: readonly CostPart[],
    changes: readonly Change[],
  ) {
    this.tints = new Map(view.roster.shifts.map((shift) => [shift, tintOf(view, shift)]));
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
    const list = markup`<ol class="notes">${notes.map(({ message, cost }) => markup`<li>${message} <small>Cost ${readable(cost)}</small></li>`)}</ol>`;
    return markup`<div class="block" id="block-${k}"><h3>${spanOf(days)}</h3><table class="grid${isWordy && ' wordy'}">${this.head(days)}<tbody class="people">${rows}</tbody>${this.cover(days, this.view.roster.cover.filter(isWithin))}</table>${
      notes.length > 0 &&
      folded(`${notes.length} broken ${notes.length === 1 ? 'wish' : 'wishes'}`, notes.length <= FEW_NOTES, list)
    }</div>`;
  }

  private head(days: readonly DayView[]): Html {
    const frozen = days.filter(({ day }) => day < this.view.roster.frozenDays).length;
    const cells = days.map(
      (day) =>
        markup`<th scope="col"${classesOf(day)} title="${day.label}"><small>${day.weekday}</small>${day.number}</th>`,
    );
    const months = [...new Set(days.map(({ month }) => month))].join(' – ');
    const band =
      frozen > 0 && markup`<tr><td class="corner"></td><td class="frozen" colspan="${frozen}">frozen</td></tr>`;
    return markup`<colgroup><col class="names"><col span="${days.length}"></colgroup><thead>${band}<tr><td class="corner">${months}</td>${cells}</tr></thead>`;
  }

  private row(
    { id, name, away }: EmployeeOverview,
    days: readonly DayView[],
    noted: Map<string, [number, CostPart][]>,
  ): Html {
    const cells = days.map((day) => {
      const key = `${day.day} ${id}`;
      const [shift, notes, change] = [this.view.shiftOn(id, day.day), noted.get(key), this.changes.get(key)];
      const isAway = !shift && away.includes(day.day);
      const title = notes && markup` title="${notes.map(([, { message }]) => message).join('\n')}"`;
      const classes = classesOf(
        day,
        shift && this.tints.get(shift),
        isAway && 'away',
        notes && 'wish',
        change && 'changed',
      );
      const before = change && markup`<s>${change.before ?? 'off'}</s>`;
      return markup`<td${classes}${title}>${before}${shift?.id}${notes && markup`<sup>${notes.map(([k]) => k + 1).join(',')}</sup>`}</td>`;
    });
    return markup`<tr><th scope="row" title="${name}">${name}</th>${cells}</tr>`;
  }

  private cover(days: readonly DayView[], posts: readonly CoverOverview[]): Content {
    const isCrowded = posts.some(({ present, least = 0, wanted = least }) => Math.max(present, wanted) >= CROWD);
    const rows = this.view.roster.shifts.flatMap((shift) =>
      [
        ...grouped(
          posts.filter((post) => post.shift === shift.id),
          ({ skill }) => skill,
        ),
      ]
        .sort(([a = ''], [b = '']) => a.localeCompare(b))
        .map(([skill, own]) => {
          const label = skill === undefined ? shift.name : `${shift.name}, ${skill}`;
          const cells = days.map((day) =>
            coverCell(
              day,
              own.find((post) => post.day === day.day),
            ),
          );
          return markup`<tr${skill !== undefined && markup` class="skill"`}><th scope="row" title="${label}">${label}</th>${cells}</tr>`;
        }),
    );
    return (
      rows.length > 0 &&
      markup`<tbody class="cover${isCrowded && ' crowded'}"><tr class="heading"><th scope="rowgroup" colspan="${days.length + 1}">Cover: present / needed</th></tr>${rows}</tbody>`
    );
  }
}
