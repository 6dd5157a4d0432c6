// The solution files of HiGHS: its usual style, the sparse one, the "pretty" table, and the table in GLPK's manner.
import { cutShort, quote, ReadError } from '../read-error';
import { PointEntries } from './point-entries';

const NO_SOLUTION = /^(?:Model status:?|Status:)\s+((?:primal )?infeasible.*|integer empty|undefined)$/im;
const RAW_OPENING = /^\s*Model status\s*\n/;
const PRETTY_OPENING = /^\s*Columns\s*\n\s*Index\s+Status/;
const GLPSOL_OPENING = /^\s*Problem:.*\n\s*Rows:/;
const NAMELESS_OPENING = /^\s*(c Problem:|\d+ \d+ : Number of columns and rows)/;

export function isHighsSolution(text: string): boolean {
  return [RAW_OPENING, PRETTY_OPENING, GLPSOL_OPENING, NAMELESS_OPENING].some((opening) => opening.test(text));
}

/** `# Columns n` counts the lines `name value`. With −n, each also ends in its index. */
function readRaw(entries: PointEntries, lines: readonly string[]): void {
  const heading = lines.indexOf('# Primal solution values') + 1;
  if (lines[heading] === 'None') throw entries.error(heading + 1, 'None', '"None" says that there is no solution');
  const first = lines.findIndex((line) => /^# Columns -?\d+$/.test(line)) + 1;
  const count = first > 0 ? Number(lines[first - 1].split(' ')[2]) : NaN;
  if (!(first + Math.abs(count) < lines.length)) throw entries.error(lines.length - 1, '', cutShort('its last value'));
  readLines(entries, lines, first, first + Math.abs(count), (line) =>
    (count < 0 ? /^(?<name>.+?)\s+(?<value>\S+)\s+\d+$/ : /^(?<name>.+?)\s+(?<value>\S+)$/).exec(line),
  );
}

/** Index, status, bounds, value, dual, type and name. A MIP has no status and no dual, and an LP no type. */
const PRETTY_LINE =
  /^\d+\s+(?:[A-Z]{2}\s+)?\S+\s+\S+\s+(?<value>\S+)\s+(?:-?\d\S*\s+)?(?:(?:Continuous|Integer|Semi-\S+|ImpliedInt\S*)\s+)?(?<name>.+)$/;
/** Number, name, a mark or a status, and the value. */
const GLPSOL_LINE = /^\d+\s+(?<name>\S+)\s+(?:(?:\*|B|N[LUFS])\s+)?(?<value>\S+)/;

function readTable(entries: PointEntries, lines: string[], isPretty: boolean): void {
  const heading = lines.findIndex((line) => (isPretty ? /^Index\s/ : /^No\. Column name/).test(line));
  const first = heading + (isPretty ? 1 : 2);
  const end = lines.findIndex((line, k) => k >= first && line === (isPretty ? 'Rows' : ''));
  if (heading < 0 || end < 0 || end === lines.length - 1)
    throw entries.error(lines.length - 1, '', cutShort('its last value'));
  // A long name stands on a line of its own.
  for (let k = first; k < end && !isPretty; k++)
    if (/^\d+\s+\S+$/.test(lines[k])) lines.splice(k, 2, `${lines[k]} ${lines[k + 1]}`, '');
  readLines(entries, lines, first, end, (line) => (isPretty ? PRETTY_LINE : GLPSOL_LINE).exec(line));
}

function readLines(
  entries: PointEntries,
  lines: readonly string[],
  first: number,
  end: number,
  parse: (line: string) => RegExpExecArray | null,
): void {
  for (let k = first; k < end; k++) {
    const fields = parse(lines[k])?.groups;
    if (fields) entries.add(k + 1, fields.name, fields.value);
    else if (lines[k] !== '')
      throw entries.error(k + 1, lines[k], `expected a name and a value, but found ${quote(lines[k])}`);
  }
}

export function pointFromHighs(file: string, text: string): Record<string, number> {
  if (NAMELESS_OPENING.test(text))
    throw new ReadError(file, 1, '', 'this style of solution file has no names; have HiGHS write its usual style');
  const entries = new PointEntries(file);
  const lines = text.split('\n').map((line) => line.trim());
  const refusal = NO_SOLUTION.exec(text);
  if (refusal) {
    const line = text.slice(0, refusal.index + refusal[0].length).split('\n').length;
    throw entries.error(line, refusal[1], `${quote(refusal[1].trim())} says that there is no solution`);
  }
  if (RAW_OPENING.test(text)) readRaw(entries, lines);
  else readTable(entries, lines, PRETTY_OPENING.test(text));
  return entries.values;
}
