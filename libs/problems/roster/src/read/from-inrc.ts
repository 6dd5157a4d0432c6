// The text format of the Second International Nurse Rostering Competition (Ceschia et al., arXiv:1501.04177), with all
// its weeks known at once. Its rules are rows of the ordinary tables.
import { cutShort, type FolderSource, plainText, quote } from '@nint/formats';
import { range } from '@nint/numerics';
import { checkRowCount, inputFile, type RawRow, type SheetNotes, type TextFile, weekdaysFrom } from '@nint/tables';
import { DAYS_IN_WEEK } from '../roster';
import type { RawRoster, TableName } from './tables';

/** The competition's weights, S1 to S7. */
const WEIGHTS = {
  cover: 30,
  shiftRun: 15,
  workRun: 30,
  daysOffRun: 30,
  request: 10,
  wholeWeekend: 30,
  shifts: 20,
  weekends: 30,
};
/** The format gives no lengths, and no rule of it counts hours. */
const SHIFT_MINUTES = 480;
const MAX_HISTORY_DAYS = 365;

/** The shape of each section's lines, once brackets and commas are spaces: w for a word and n for a number. */
const SECTIONS = {
  SCENARIO: /^$/,
  WEEKS: /^$/,
  SKILLS: /^[wn]$/,
  SHIFT_TYPES: /^[wn]nn$/,
  FORBIDDEN_SHIFT_TYPES_SUCCESSIONS: /^[wn]n[wn]*$/,
  CONTRACTS: /^[wn]n{8}$/,
  NURSES: /^[wn][wn]n[wn]*$/,
  HISTORY: /^n[wn]$/,
  NURSE_HISTORY: /^[wn]nn[wn]nnn$/,
  WEEK_DATA: /^[wn]$/,
  REQUIREMENTS: /^[wn][wn]n{14}$/,
  SHIFT_OFF_REQUESTS: /^[wn][wn]w$/,
};
type Heading = keyof typeof SECTIONS;
const WEEKLY: readonly Heading[] = ['WEEK_DATA', 'REQUIREMENTS', 'SHIFT_OFF_REQUESTS'];

interface TextLine {
  readonly place: string;
  readonly fields: readonly string[];
}

interface Section {
  readonly heading: Heading;
  readonly place: string;
  /** What follows the sign = in its heading. */
  readonly value: string | undefined;
  readonly lines: TextLine[];
}

export function isInrcText(text: string): boolean {
  return /^[ \t]*(SCENARIO[ \t]*=|(WEEK_DATA|NURSE_HISTORY)[ \t]*$)/im.test(text);
}

function sectionsOf(file: TextFile, { faults }: SheetNotes): Section[] {
  checkRowCount(file);
  const sections: Section[] = [];
  for (const [index, whole] of plainText(Buffer.from(file.text)).toString().split('\n').entries()) {
    const [line, place] = [whole.replace(/(^|\s)#.*/, '').trim(), `${file.name}, row ${index + 1}`];
    if (line === '') continue;
    const [word, value] = line.split(/\s*=\s*/);
    const [heading, section] = [word.toUpperCase() as Heading, sections.at(-1)];
    const fields = line.split(/[\s(),]+/).filter(Boolean);
    const shape = fields.map((field) => (/^\d+$/.test(field) ? 'n' : 'w')).join('');
    if (Object.hasOwn(SECTIONS, heading)) sections.push({ heading, place, value, lines: [] });
    else if (section && SECTIONS[section.heading].test(shape)) section.lines.push({ place, fields });
    else
      faults.add(
        () =>
          `${place}: expected ${section ? `a line of ${section.heading}, or a heading` : 'a heading such as SCENARIO'}, but found ${quote(line)}`,
      );
  }
  return sections;
}

/** Every section is there, as often as it should be and with as many lines as it announces. */
function checkWhole(source: string, sections: readonly Section[], { faults }: SheetNotes): void {
  const all = (heading: Heading): Section[] => sections.filter((section) => section.heading === heading);
  const weeks = Number(all('WEEKS')[0]?.value ?? all('WEEK_DATA').length);
  for (const heading of Object.keys(SECTIONS) as Heading[]) {
    const [found, due] = [all(heading).length, WEEKLY.includes(heading) ? weeks : 1];
    if (found === due) continue;
    const cause =
      found < due
        ? `${cutShort(heading)}; it is due ${due} times, and stands ${found}`
        : `${heading} stands ${found} times, not ${due}`;
    faults.add(
      () =>
        `${source}: ${cause}. A problem is a scenario, one history and each of its weeks, in one file or one folder`,
    );
  }
  faults.throwIfAny();
  const size = (heading: Heading): number => all(heading)[0].lines.length;
  const due: Partial<Record<Heading, number>> = {
    NURSE_HISTORY: size('NURSES'),
    REQUIREMENTS: size('SKILLS') * size('SHIFT_TYPES'),
    HISTORY: 1,
  };
  for (const { heading, place, value, lines } of sections) {
    const count =
      heading === 'SCENARIO' || heading === 'WEEKS' ? 0 : value === undefined ? due[heading] : Number(value);
    if (count !== undefined && count !== lines.length)
      faults.add(() => `${place}: ${heading} should have ${count} lines, but has ${lines.length}`);
    const at = heading === 'NURSES' ? 2 : heading === 'FORBIDDEN_SHIFT_TYPES_SUCCESSIONS' ? 1 : null;
    for (const { place: row, fields } of at === null ? [] : lines) {
      const names = fields.length - (at as number) - 1;
      if (Number(fields[at as number]) !== names)
        faults.add(() => `${row}: it announces ${fields[at as number]} names, but has ${names}`);
    }
  }
  faults.throwIfAny();
}

function rowOf({ place }: Pick<TextLine, 'place'>, cells: Record<string, unknown>): RawRow {
  return { cells, place: () => place };
}

/** A nurse's contract as rules of their own, with the totals of the history taken off. */
function contractRules(contract: TextLine, nurse: string, history: TextLine | undefined): RawRow[] {
  const [least, most, shortest, longest, fewestOff, mostOff, weekends, isWhole] = contract.fields.slice(1).map(Number);
  const [shiftsSoFar = 0, weekendsSoFar = 0] = history?.fields.slice(1, 3).map(Number) ?? [];
  const rule = (name: string, weight: number, limit?: number): RawRow =>
    rowOf(contract, { rule: name, who: [nurse], weight, limit: limit === undefined ? limit : Math.max(0, limit) });
  return [
    rule('minShifts', WEIGHTS.shifts, least - shiftsSoFar),
    rule('maxShifts', WEIGHTS.shifts, most - shiftsSoFar),
    rule('minConsecutiveDays', WEIGHTS.workRun, shortest),
    rule('maxConsecutiveDays', WEIGHTS.workRun, longest),
    rule('minConsecutiveDaysOff', WEIGHTS.daysOffRun, fewestOff),
    rule('maxConsecutiveDaysOff', WEIGHTS.daysOffRun, mostOff),
    rule('maxWeekends', WEIGHTS.weekends, weekends - weekendsSoFar),
    ...(isWhole ? [rule('completeWeekends', WEIGHTS.wholeWeekend)] : []),
  ];
}

/** Days that end in a nurse's runs. One day more, of another kind, shows where each run began. */
function historyRows(line: TextLine, shifts: readonly string[]): RawRow[] {
  const [employee, , , last] = line.fields;
  const [ofShift, ofWork, off] = line.fields.slice(4).map((field) => Math.min(Number(field), MAX_HISTORY_DAYS));
  const on = (daysAgo: number, shift?: string): RawRow => rowOf(line, { employee, day: -daysAgo, shift });
  if (last.toLowerCase() === 'none') return [on(off + 1, off > 0 ? shifts[0] : undefined)];
  const other = shifts.find((shift) => shift !== last) ?? last;
  const length = Math.max(ofShift, ofWork, 1);
  return [
    ...range(1, length + 1).map((daysAgo) => on(daysAgo, daysAgo <= Math.max(1, ofShift) ? last : other)),
    on(length + 1),
  ];
}

export function rawFromInrc(name: string, files: readonly TextFile[], notes: SheetNotes): RawRoster {
  const sections = files.flatMap((file) => sectionsOf(file, notes));
  checkWhole(files.length === 1 ? files[0].name : name, sections, notes);
  const all = (heading: Heading): Section[] => sections.filter((section) => section.heading === heading);
  const lines = (heading: Heading): TextLine[] => all(heading)[0].lines;
  const byName = (heading: Heading): Map<string, TextLine> =>
    new Map(lines(heading).map((line) => [line.fields[0], line]));
  const weekly = (heading: Heading, rows: (line: TextLine, monday: number) => RawRow[]): RawRow[] =>
    all(heading).flatMap((section, week) => section.lines.flatMap((line) => rows(line, week * DAYS_IN_WEEK)));
  const refuse = ({ place }: TextLine, cause: string): never[] => (notes.faults.add(() => `${place}: ${cause}`), []);
  const [contracts, histories, shifts] = [
    byName('CONTRACTS'),
    byName('NURSE_HISTORY'),
    [...byName('SHIFT_TYPES').keys()],
  ];
  const nurses = byName('NURSES');
  for (const [id, line] of histories) if (!nurses.has(id)) refuse(line, `unknown nurse ${quote(id)}`);

  const tables: Partial<Record<TableName, RawRow[]>> = {
    skills: lines('SKILLS').map((line) => rowOf(line, { id: line.fields[0] })),
    shifts: lines('SHIFT_TYPES').map((line) =>
      rowOf(line, { id: line.fields[0], minutes: SHIFT_MINUTES, night: /night/i.test(line.fields[0]) }),
    ),
    employees: lines('NURSES').map((line) =>
      rowOf(line, { id: line.fields[0], grade: line.fields[1], skills: line.fields.slice(3) }),
    ),
    history: lines('NURSE_HISTORY').flatMap((line) => historyRows(line, shifts)),
    rules: [
      ...lines('FORBIDDEN_SHIFT_TYPES_SUCCESSIONS')
        .filter(({ fields }) => fields.length > 2)
        .map((line) =>
          rowOf(line, { rule: 'forbiddenSuccession', shift: [line.fields[0]], next: line.fields.slice(2) }),
        ),
      ...lines('SHIFT_TYPES').flatMap((line) =>
        ['minConsecutiveDays', 'maxConsecutiveDays'].map((rule, k) =>
          rowOf(line, { rule, shift: [line.fields[0]], limit: line.fields[k + 1], weight: WEIGHTS.shiftRun }),
        ),
      ),
      ...lines('NURSES').flatMap((line) => {
        const [id, contract] = [line.fields[0], contracts.get(line.fields[1])];
        return contract
          ? contractRules(contract, id, histories.get(id))
          : refuse(line, `unknown contract ${quote(line.fields[1])}`);
      }),
    ],
    cover: weekly('REQUIREMENTS', (line, monday) =>
      range(0, DAYS_IN_WEEK).map((k) => {
        const [[shift, skill], [least, wanted]] = [line.fields, line.fields.slice(2 + 2 * k).map(Number)];
        return rowOf(line, {
          day: monday + k,
          shift,
          skill,
          least,
          wanted: Math.max(least, wanted),
          underWeight: WEIGHTS.cover,
        });
      }),
    ),
    requests: weekly('SHIFT_OFF_REQUESTS', (line, monday) => {
      const [employee, shift, weekday] = line.fields;
      const days = weekdaysFrom(weekday);
      if (days?.length !== 1) return refuse(line, `expected a weekday such as Mon, but found ${quote(weekday)}`);
      return [
        rowOf(line, {
          employee,
          day: monday + days[0],
          shift: shift === 'Any' ? undefined : [shift],
          wish: 'off',
          weight: WEIGHTS.request,
        }),
      ];
    }),
  };
  const settings = rowOf(all('WEEKS')[0], { days: DAYS_IN_WEEK * all('WEEK_DATA').length, oneSkillAtATime: true });
  return { name, settings, tables };
}

/** A folder that holds a scenario, a history and the weeks, which follow in the order of their names; else null. */
export async function rawFromInrcFolder(folder: FolderSource, notes: SheetNotes): Promise<RawRoster | null> {
  const entries = folder.entries.filter(({ name }) => /^[^.~].*\.txt(\.gz)?$/i.test(name));
  const files: TextFile[] = [];
  for (const entry of entries.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))) {
    const file = await inputFile(entry.path, entry.open());
    if ('text' in file && isInrcText(file.text)) files.push(file);
  }
  return files.length > 0 ? rawFromInrc(folder.title, files, notes) : null;
}
