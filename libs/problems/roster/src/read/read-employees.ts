import { quote } from '@nint/formats';
import { kept } from '@nint/numerics';
import { byId, folded, nameMeant, type Row } from '@nint/tables';
import type { Employee } from '../roster';
import { distinctNames, type Names, type TableRows } from './reading';
import type { ColumnOf } from './tables';

export type EmployeeRow = Row<ColumnOf<'employees'>>;
export type EmployeeRows = ReadonlyMap<string, EmployeeRow>;

/** A row for an employee replaces one for their group, and that one for everyone. */
const PRECISION = { everyone: 0, group: 1, employee: 2 } as const;
const EVERYONE = ['all', 'everyone', 'everybody', 'all staff', 'alle', '*'];
/** A share that is this many times another is more likely a percentage. */
const SUSPECT_RATIO = 15;

/** Those whom a name stands for. */
export interface Audience {
  readonly employees: readonly number[];
  readonly precision: number;
}

/** Without a table of skills, they are those that the employees have. */
export function readSkills(rows: TableRows, employees: EmployeeRows): Map<string, string> {
  const declared = [...byId(rows.of('skills'), 'skill').keys()];
  if (declared.length > 0) return new Map(declared.map((skill) => [skill, skill]));
  // A skill such as "A/E" is one item where another table asks for it by that name.
  const asked = distinctNames(
    [...rows.of('cover'), ...rows.of('shifts')].map(({ raw }) => String(raw.cells.skill ?? '')),
  );
  return distinctNames(
    [...employees.values()].flatMap((row) => row.items('skills', (text) => nameMeant(text, asked) !== null) ?? []),
  );
}

/** `asked` holds the cells that name employees and groups, which tell that a text such as "A/E" is one group. */
export function readAudiences(employees: EmployeeRows, asked: readonly unknown[]): Map<string, Audience> {
  const whole = distinctNames(asked.flatMap((cell) => String(cell ?? '').split(/ *[|;,\n] */)));
  const groups = new Map<string, { name: string; members: Set<number> }>();
  [...employees.values()].forEach((row, employee) => {
    for (const name of row.items('groups', (text) => nameMeant(text, whole) !== null) ?? []) {
      if (employees.has(name))
        row.refuse('groups', `${quote(name)} is the id of an employee, so it cannot name a group`);
      else kept(groups, folded(name), () => ({ name, members: new Set() })).members.add(employee);
    }
  });
  const audiences = new Map<string, Audience>([
    ...[...employees.keys()].map((id, k) => [id, { employees: [k], precision: PRECISION.employee }] as const),
    ...[...groups.values()].map(
      ({ name, members }) => [name, { employees: [...members], precision: PRECISION.group }] as const,
    ),
  ]);
  const taken = new Set([...audiences.keys()].map(folded));
  const everyone = { employees: [...employees.keys()].map((_, k) => k), precision: PRECISION.everyone };
  for (const word of EVERYONE) if (!taken.has(folded(word))) audiences.set(word, everyone);
  return audiences;
}

/** Each employee whom a cell names, with how precisely. An empty cell names everyone. */
export function audienceOf(
  row: Row,
  column: string,
  names: Names,
  audiences: ReadonlyMap<string, Audience>,
): Map<number, number> {
  const everyone = { employees: [...names.employees.values()], precision: PRECISION.everyone };
  const named = new Map<number, number>();
  for (const { employees, precision } of row.allNamed(column, 'employee or group', audiences) ?? [everyone])
    for (const employee of employees) named.set(employee, Math.max(precision, named.get(employee) ?? 0));
  return named;
}

function warnOfPercentages(rows: readonly EmployeeRow[], shares: readonly number[], warnings: string[]): void {
  const least = Math.min(...shares);
  rows.forEach((row, k) => {
    if (shares[k] > 1 && least > 0 && least <= 1 && shares[k] >= SUSPECT_RATIO * least)
      warnings.push(
        `${row.raw.place('share')}: a share of ${shares[k]} stands beside one of ${least}; for ${shares[k]}%, write ${shares[k] / 100}.`,
      );
  });
}

/** Still without their history and credits. */
export function readEmployees(rows: EmployeeRows, { skills }: Names, warnings: string[]): Employee[] {
  const employees = [...rows].map(([id, row]): Employee => {
    const share = row.number('share') ?? 1;
    if (share === 0) row.refuse('share', 'a share must be above 0');
    const [grade, contractHours, hourlyRate] = [
      row.text('grade'),
      row.number('contractHours'),
      row.number('hourlyRate'),
    ];
    return {
      id,
      name: row.text('name') ?? id,
      skills: [...new Set(row.allNamed('skills', 'skill', skills))],
      share,
      history: [],
      credits: [],
      ...(grade !== null && { grade }),
      ...(contractHours !== null && { contractHours }),
      ...(hourlyRate !== null && { hourlyRate }),
    };
  });
  warnOfPercentages(
    [...rows.values()],
    employees.map(({ share }) => share),
    warnings,
  );
  return employees;
}
