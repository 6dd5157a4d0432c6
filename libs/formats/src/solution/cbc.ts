// The solution files of CBC: a line of status, and then `index name value reduced-cost` for each variable. Where the rows
// are printed too they come first, and the index starts again.
import { quote } from '../read-error';
import { PointEntries } from './point-entries';

const STATUS = /^\s*([A-Z][^\n]*?) - objective value\s+\S+[^\S\n]*(\n|$)/;
const NO_SOLUTION = /infeasible|no integer solution/i;
/** `**` marks a value that is outside its bounds. */
const ENTRY = /^(?:\*\*\s*)?(\d+)\s+(.+?)\s+(\S+)\s+\S+$/;

export function isCbcSolution(text: string): boolean {
  return STATUS.test(text);
}

export function pointFromCbc(file: string, text: string): Record<string, number> {
  const entries = new PointEntries(file);
  const [first, ...lines] = text
    .split('\n')
    .flatMap((line, k) => (line.trim() ? { text: line.trim(), number: k + 1 } : []));
  const status = STATUS.exec(text)?.[1] ?? '';
  if (NO_SOLUTION.test(status))
    throw entries.error(first.number, status, `${quote(status)} says that there is no solution`);
  const fields = lines.map(({ text: line, number }) => {
    const [, index, name, value] = ENTRY.exec(line) ?? [];
    if (name === undefined)
      throw entries.error(number, line, `expected an index, a name and two numbers, but found ${quote(line)}`);
    return { number, index: Number(index), name, value };
  });
  const columns = fields.findLastIndex(({ index }, k) => k === 0 || index <= fields[k - 1].index);
  for (const { number, name, value } of fields.slice(columns)) entries.add(number, name, value);
  return entries.values;
}
