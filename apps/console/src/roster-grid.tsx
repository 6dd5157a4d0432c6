// A roster by person and day. Whatever a colour says is also said by a letter, a mark, a border or a hatching.
import type { CoverOverview, EmployeeOverview, RosterOverview, ShiftOverview } from '@nint/problems/kinds';
import { type DayView, grouped, RosterView, spanOf, tintOf, TINTS } from '@nint/report/views';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Result } from './api';
import { classes } from './parts';

const ARROWS: Partial<Record<string, [rows: number, columns: number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

export interface Cell {
  readonly employee: string;
  readonly day: number;
}

interface GridProps {
  readonly result: Result;
  readonly roster: RosterOverview;
  /** What differs from this result is marked, in place of the changes. */
  readonly other?: Result | null;
  /** A few letters on a cell that the planner has amended. */
  readonly markOf?: (cell: Cell) => string | undefined;
  readonly onPick?: (cell: Cell) => void;
}

const keyOf = ({ employee, day }: Partial<Cell>): string => `${day} ${employee}`;

/** The report's colours. A night has light letters. */
function styleOf(roster: RosterOverview, shift: ShiftOverview | undefined): Record<string, string> {
  return shift
    ? { backgroundColor: `#${TINTS.get(tintOf(roster, shift))}`, ...(shift.night && { color: '#fff' }) }
    : {};
}

const dayClasses = (day: DayView): string => classes(day.weekday === 'Mon' && 'monday', day.isWeekend && 'weekend');

/** The grid is one stop for the Tab key, and the arrows move within it. */
function moveFocus(event: KeyboardEvent): void {
  const [step, cell] = [ARROWS[event.key], (event.target as Element).closest('td')];
  if (!step || !cell) return;
  event.preventDefault();
  const row = cell.parentElement as HTMLTableRowElement;
  const next = (row.parentElement as HTMLTableSectionElement).rows[row.sectionRowIndex + step[0]];
  const column = Math.max(1, Math.min(row.cells.length - 2, cell.cellIndex + step[1]));
  next?.cells[column].querySelector('button')?.focus();
}

function CoverRows({ view, days }: { view: RosterView; days: DayView[] }): JSX.Element {
  const isNeeded = ({ day, least, wanted }: CoverOverview): boolean =>
    (wanted ?? least) !== undefined && days.includes(view.days[day]);
  return (
    <tbody class="cover">
      {[...grouped(view.roster.cover.filter(isNeeded), (post) => view.demandName(post))].map(([title, posts]) => (
        <tr>
          <th scope="row">{title}</th>
          {days.map((day) => {
            const post = posts.find((one) => one.day === day.day);
            const need = post?.wanted ?? post?.least ?? 0;
            const isShort = post && post.present < need;
            return (
              <td class={classes(dayClasses(day), isShort && 'short')}>
                {post && `${isShort ? '▼' : ''}${post.present}/${need}`}
              </td>
            );
          })}
        </tr>
      ))}
    </tbody>
  );
}

function Key({ roster, hasChanges }: { roster: RosterOverview; hasChanges: boolean }): JSX.Element {
  return (
    <ul class="key">
      {roster.shifts.map((shift) => (
        <li>
          <span class="chip" style={styleOf(roster, shift)}>
            {shift.id}
          </span>
          {shift.name} {shift.clock}
        </li>
      ))}
      <li>
        <span class="chip away" />
        Away
      </li>
      <li>
        <span class="chip">
          <sup>!</sup>
        </span>
        A wish is broken
      </li>
      <li>
        <span class="chip short">▼</span>Fewer than wanted
      </li>
      {hasChanges && (
        <li>
          <span class="chip changed" />
          Changed
        </li>
      )}
    </ul>
  );
}

export function RosterGrid({ result, roster, other, markOf, onPick }: GridProps): JSX.Element {
  const view = useMemo(() => new RosterView(roster, result), [result]);
  const otherView = useMemo(() => other?.roster && new RosterView(other.roster, other), [other]);
  const [[block, setBlock], [text, setText], [focused, setFocused]] = [
    useState(0),
    useState(''),
    useState<Cell | null>(null),
  ];
  const blocks = view.blocks();
  const days = blocks[block];
  const people = roster.employees.filter(({ name }) => name.toLowerCase().includes(text.trim().toLowerCase()));
  const changes = new Map(result.changes?.map((change) => [keyOf(change), change]));
  const wishes = grouped(result.costs?.items?.filter(({ rule }) => rule !== 'change') ?? [], keyOf);
  const isInView = focused && days.includes(view.days[focused.day]) && people.some(({ id }) => id === focused.employee);
  const tabStop = keyOf(isInView ? focused : { employee: people[0]?.id, day: days[0].day });

  const cellOf = ({ id, name, away }: EmployeeOverview, day: DayView): JSX.Element => {
    const cell = { employee: id, day: day.day };
    const [change, broken, mark] = [
      other ? undefined : changes.get(keyOf(cell)),
      wishes.get(keyOf(cell)),
      markOf?.(cell),
    ];
    const [duties, written] = [view.dutiesOn(id, day.day), view.cellText(id, day.day, false)];
    const isAway = duties.length === 0 && away.includes(day.day);
    const isChanged = otherView ? written !== otherView.cellText(id, day.day, false) : change !== undefined;
    const work = duties.map(({ shift }) => shift.name).join(' and ') || (isAway ? 'away' : 'off');
    const notes = [
      change && `was ${view.shiftName(change.before)}`,
      mark,
      ...(broken ?? []).map(({ message }) => message),
    ];
    const label = [`${name}, ${view.dayName(day.day)}: ${work}`, ...notes].filter(Boolean).join('; ');
    const content = (
      <>
        {change?.before && <s>{change.before}</s>}
        {written}
        {broken && <sup>!</sup>}
        {mark && <em>{mark}</em>}
      </>
    );
    return (
      <td
        class={classes(dayClasses(day), isAway && 'away', isChanged && 'changed')}
        style={styleOf(roster, duties[0]?.shift)}
        title={label}
      >
        {onPick ? (
          <button
            aria-label={label}
            tabIndex={keyOf(cell) === tabStop ? 0 : -1}
            onFocus={() => setFocused(cell)}
            onClick={() => onPick(cell)}
          >
            {content}
          </button>
        ) : (
          content
        )}
      </td>
    );
  };

  return (
    <section aria-label="Roster">
      <div class="row apart">
        <h2>{spanOf(days)}</h2>
        {onPick && <span class="faint">Click a cell to report someone sick or to pin a shift.</span>}
        {blocks.length > 1 && (
          <label>
            Weeks{' '}
            <select onChange={({ currentTarget }) => setBlock(currentTarget.selectedIndex)}>
              {blocks.map((one) => (
                <option>{spanOf(one)}</option>
              ))}
            </select>
          </label>
        )}
        <label>
          Find a person <input type="search" onInput={({ currentTarget }) => setText(currentTarget.value)} />
        </label>
      </div>
      <div class="scrolls" tabIndex={onPick ? undefined : 0}>
        <table class="grid">
          <thead>
            <tr>
              <td />
              {days.map((day) => (
                <th scope="col" class={dayClasses(day)}>
                  <small>{day.weekday}</small>
                  {day.number}
                </th>
              ))}
              <th scope="col" class="monday total">
                Hours
              </th>
            </tr>
          </thead>
          <tbody class="people" onKeyDown={moveFocus}>
            {people.map((person) => (
              <tr key={person.id}>
                <th scope="row">{person.name}</th>
                {days.map((day) => cellOf(person, day))}
                <td class="monday total">{Number(person.hours.toFixed(1))}</td>
              </tr>
            ))}
          </tbody>
          <CoverRows view={view} days={days} />
        </table>
      </div>
      <Key roster={roster} hasChanges={changes.size > 0 || Boolean(other)} />
    </section>
  );
}
