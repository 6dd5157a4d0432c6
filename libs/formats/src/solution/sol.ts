// MIPLIB's solution files: `=obj= value`, and a line `name value` for each variable.
import { cutShort, quote } from '../read-error';
import { numberIn, PointEntries } from './point-entries';

/** What MIPLIB and SCIP put before the values. */
const HEADING = /^(=obj=(\s|$)|solution status:|objective value:)/i;
const NO_SOLUTION = /^(=infeas=|no solution available)/i;
/** SCIP ends each line in the variable's cost. */
const COST = /\(obj:[^()]*\)$/;
/** A name that would not read back as it stands is written in JSON's quotes. */
const NEEDS_QUOTES = /^[\s#"=]|\s$|\p{Cc}|^(solution status:|objective value:|no solution available)/iu;

function unquoted(name: string): string {
  try {
    return name.startsWith('"') ? (JSON.parse(name) as string) : name;
  } catch {
    return name;
  }
}

/** Also reads what Gurobi and SCIP write. */
export function pointFromSol(file: string, text: string): Record<string, number> {
  const entries = new PointEntries(file);
  const lines = text.split('\n');
  let hasContent = false;
  for (const [k, whole] of lines.entries()) {
    const line = whole.trim().replace(COST, '').trimEnd();
    const cut = Math.max(line.lastIndexOf(' '), line.lastIndexOf('\t'));
    const [name, value] = [line.slice(0, cut + 1).trimEnd(), line.slice(cut + 1)];
    // Other solvers write a name that begins with # as it is.
    const isComment = line.startsWith('#') && (!/^#\S+$/.test(name) || Number.isNaN(numberIn(value)));
    if (line === '' || isComment) continue;
    if (NO_SOLUTION.test(line)) throw entries.error(k + 1, line, `${quote(line)} says that there is no solution`);
    hasContent = true;
    if (HEADING.test(line)) continue;
    if (name === '') throw entries.error(k + 1, line, `expected a name and a value, but found ${quote(line)}`);
    entries.add(k + 1, unquoted(name), value);
  }
  if (!hasContent) throw entries.error(lines.length - 1, '', cutShort('its first value'));
  return entries.values;
}

export function solText(objective: number, values: Readonly<Record<string, number>>): string {
  const lines = Object.entries(values).map(
    ([name, value]) => `${NEEDS_QUOTES.test(name) ? JSON.stringify(name) : name} ${value}\n`,
  );
  return `=obj= ${objective}\n${lines.join('')}`;
}
