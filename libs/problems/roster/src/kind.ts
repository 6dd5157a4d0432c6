// Staff rostering as a kind of problem.
import type { Reading } from '@nint/problems/common';
import { scheduleKind, type ScheduleProblem } from '@nint/problems/schedule';
import { rosterCost } from './assess';
import { compileRoster, linesAt } from './compile';
import { explainRoster } from './explain';
import { gridOf, pointOfGrid } from './point';
import { processDateOrder } from '@nint/tables';
import { SHEET_NAMES } from './read/sheet-names';
import { type ReadRoster, rosterFromJson, rosterFromSource } from './read/read-roster';
import { readRosterSchedule } from './read/read-schedule';
import { readReplan } from './read/replan';
import { choiceCount, type Roster } from './roster';
import { ROSTER_LANES } from './search/lanes';
import { rosterFromStored, storedRoster } from './stored';

export function rosterReading({ roster, warnings }: ReadRoster): Reading<Roster> {
  return { name: roster.name, sense: 'min', problem: roster, warnings };
}

export const rosterProblem: ScheduleProblem<Roster> = {
  lanes: ROSTER_LANES,
  reason:
    "A shortest-path search builds each employee's schedule within their own rules, while cover, fairness and integrality are penalised.",
  sharesFirstSolution: true,
  read: async (source) => rosterReading(await rosterFromSource(source)),
  fromJson: (value) => rosterReading(rosterFromJson(value)),
  /** A server is sent neither a folder nor `--date-order`. */
  async portable(source) {
    if (source.type === 'file' && !processDateOrder()) return null;
    const { definition, warnings } = await rosterFromSource(source);
    return { json: definition, warnings };
  },
  /** `published.csv` is the one table that a result is meant to become. */
  isInputFile: (name) =>
    SHEET_NAMES.some(
      (table) => table !== 'published' && ['csv', 'xlsx'].some((type) => name.toLowerCase() === `${table}.${type}`),
    ),
  async replan(source, publishedPath, amendments) {
    const read = await readReplan(source, publishedPath, amendments);
    return { reading: rosterReading(read), json: read.definition };
  },
  sizeOf({ employees, period }) {
    const variables = employees.length * period.days;
    return { variables, integers: variables, constraints: 0 };
  },
  store: storedRoster,
  restore: rosterFromStored,
  costOf(roster, x) {
    const isChoice = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < choiceCount(roster);
    return x.every(isChoice) ? rosterCost(roster, gridOf(roster, x)) : Infinity;
  },
  explain: (roster, x) => explainRoster(roster, gridOf(roster, x)),
  readSchedule: readRosterSchedule,
  compile(roster) {
    const program = compileRoster(roster);
    return { model: program.model(roster.name), decode: (x) => pointOfGrid(roster, linesAt(program, x)) };
  },
};

export const rosterKind = scheduleKind(rosterProblem);
