// The text format of Curtois and Qu's shift-scheduling benchmark.
import { cutShort, plainText, quote } from '@nint/formats';
import { checkRowCount, type Faults, type RawRow, type SheetNotes, type TextFile, unknownName } from '@nint/tables';
import { MINUTES_IN_HOUR } from '../roster';
import type { RawRoster } from './tables';

/** The fields of each section's lines. Days off may be any number. */
const WIDTHS = {
  SECTION_HORIZON: 1,
  SECTION_SHIFTS: 3,
  SECTION_STAFF: 8,
  SECTION_DAYS_OFF: Infinity,
  SECTION_SHIFT_ON_REQUESTS: 4,
  SECTION_SHIFT_OFF_REQUESTS: 4,
  SECTION_COVER: 5,
};
type Section = keyof typeof WIDTHS;
const SECTIONS = Object.keys(WIDTHS) as Section[];

/** The rules of a staff line, from its third field on. */
const STAFF_RULES = [
  'maxHours',
  'minHours',
  'maxConsecutiveDays',
  'minConsecutiveDays',
  'minConsecutiveDaysOff',
  'maxWeekends',
];

interface TextLine {
  readonly place: string;
  readonly fields: readonly string[];
}

function sectionsOf(file: string, text: string, faults: Faults): Record<Section, TextLine[]> {
  const sections = new Map<string, TextLine[]>();
  let section = '';
  for (const [index, line] of plainText(Buffer.from(text)).toString().split('\n').entries()) {
    const fields = line
      .replace(/(^|\s)#.*/, '')
      .split(',')
      .map((field) => field.trim());
    const place = `${file}, row ${index + 1}`;
    const width = WIDTHS[section as Section] ?? Infinity;
    const refuse = (cause: string): void => faults.add(() => `${place}: ${cause}`);
    while (fields.at(-1) === '') fields.pop();
    if (fields.length === 0) continue;
    if (/^SECTION_/i.test(fields[0])) {
      section = fields[0].toUpperCase();
      if (!(section in WIDTHS)) refuse(unknownName('section', fields[0], SECTIONS));
      if (sections.has(section)) refuse(`${section} stands twice`);
      sections.set(section, []);
    } else if (section === '') {
      refuse(`expected SECTION_HORIZON, but found ${quote(line)}`);
    } else if (
      width < Infinity &&
      (fields.length > width || fields.length < width - Number(section === 'SECTION_SHIFTS') || fields.includes('', 2))
    ) {
      refuse(`a line of ${section} has ${width} fields, but this has ${fields.filter(Boolean).length}`);
    } else {
      sections.get(section)?.push({ place, fields });
    }
  }
  const missing = SECTIONS.find((name) => !sections.has(name));
  if (missing) faults.add(() => `${file}: ${cutShort(missing)}`);
  if (missing) faults.throwIfAny();
  return Object.fromEntries(sections) as Record<Section, TextLine[]>;
}

/** `positions` gives the field of each column; `given` holds the cells that are not a field as it stands. */
function rowOf(
  { place, fields }: TextLine,
  positions: Record<string, number>,
  given: Record<string, unknown> = {},
): RawRow {
  const cells: Record<string, unknown> = {};
  for (const key in positions) cells[key] = fields[positions[key]];
  return {
    cells: Object.assign(cells, given),
    place: (column = '') => (column in positions ? `${place}, column ${positions[column] + 1}` : place),
  };
}

function staffRules(line: TextLine, shifts: ReadonlySet<string>, days: number): RawRow[] {
  const [id, caps, ...limits] = line.fields;
  const who = [id];
  const capOf = (shift: string[], limit: string): RawRow =>
    rowOf(line, { shift: 1, limit: 1 }, { rule: 'maxShifts', who, shift, limit });
  const pairs = caps
    .split('|')
    .filter(Boolean)
    .map((cap) => cap.split('='));
  // Most caps bar a shift or allow it every day. The first make one rule together, and the others none.
  const barred = pairs.filter(([, limit]) => limit === '0').map(([shift]) => shift);
  const binding = pairs.filter(([shift, limit]) => limit !== '0' && !(shifts.has(shift) && Number(limit) >= days));
  const shiftCaps = [
    ...(barred.length > 0 ? [capOf(barred, '0')] : []),
    ...binding.map(([shift, limit]) => capOf([shift], limit)),
  ];
  const others = STAFF_RULES.map((rule, k) => {
    const isMinutes = rule.endsWith('Hours') && /^\d+$/.test(limits[k]);
    return rowOf(
      line,
      { limit: k + 2 },
      { rule, who, limit: isMinutes ? Number(limits[k]) / MINUTES_IN_HOUR : limits[k] },
    );
  });
  return [...shiftCaps, ...others];
}

/**
 * The format has no mark for its end, but its last section lists each shift of each day in turn. A list that keeps
 * to that order and stops early was cut short, unless it is too short to show any order.
 */
function checkEnd({ name, isClosed }: TextFile, sections: Record<Section, TextLine[]>, notes: SheetNotes): void {
  const { SECTION_HORIZON: horizon, SECTION_SHIFTS: shifts, SECTION_COVER: cover } = sections;
  const postOf = (k: number): string => `${Math.floor(k / shifts.length)},${shifts[k % shifts.length].fields[0]}`;
  const stopsEarly = cover.length < Number(horizon[0]?.fields[0]) * shifts.length;
  if (!stopsEarly || !cover.every(({ fields: [day, shift] }, k) => `${day},${shift}` === postOf(k))) return;
  const next = postOf(cover.length);
  const cause = `${name}: ${cutShort(`the cover for ${next}`)}. If none is needed, list the last day's with zeros`;
  if (isClosed && cover.length <= shifts.length) notes.warnings.push(`${cause}.`);
  else notes.faults.add(() => cause);
}

export function rawFromBenchmark(name: string, source: TextFile, notes: SheetNotes): RawRoster {
  checkRowCount(source);
  const [file, faults] = [source.name, notes.faults];
  const sections = sectionsOf(file, source.text, faults);
  checkEnd(source, sections, notes);
  const [horizon = { place: file, fields: [] }, surplus] = sections.SECTION_HORIZON;
  if (surplus) faults.add(() => `${surplus.place}: SECTION_HORIZON has one line`);
  const shiftIds = new Set(sections.SECTION_SHIFTS.map(({ fields }) => fields[0]));
  const requests = (lines: TextLine[], wish: string): RawRow[] =>
    lines.map((line) => rowOf(line, { employee: 0, day: 1, shift: 2, weight: 3 }, { wish }));
  return {
    name,
    settings: rowOf(horizon, { days: 0 }),
    tables: {
      shifts: sections.SECTION_SHIFTS.map((line) => rowOf(line, { id: 0, minutes: 1, notFollowedBy: 2 })),
      employees: sections.SECTION_STAFF.map((line) => rowOf(line, { id: 0 })),
      rules: sections.SECTION_STAFF.flatMap((line) => staffRules(line, shiftIds, Number(horizon.fields[0]))),
      leave: sections.SECTION_DAYS_OFF.flatMap((line) =>
        line.fields.slice(1).map((_, k) => rowOf(line, { employee: 0, from: k + 1 })),
      ),
      requests: [
        ...requests(sections.SECTION_SHIFT_ON_REQUESTS, 'on'),
        ...requests(sections.SECTION_SHIFT_OFF_REQUESTS, 'off'),
      ],
      cover: sections.SECTION_COVER.map((line) =>
        rowOf(line, { day: 0, shift: 1, wanted: 2, underWeight: 3, overWeight: 4 }),
      ),
    },
  };
}
