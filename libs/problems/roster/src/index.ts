export { rosterCost } from './assess';
export { compileRoster, linesAt } from './compile';
export { explainRoster } from './explain';
export { gridOf, pointOfGrid } from './point';
export { buildRoster } from './read/build-roster';
export { processDateOrder, setProcessDateOrder } from './read/date-order';
export {
  type AssignmentDefinition,
  type AvailabilityDefinition,
  type CoverDefinition,
  type Day,
  type Days,
  type EmployeeDefinition,
  type LeaveDefinition,
  type Names,
  type RequestDefinition,
  type RosterDefinition,
  type RosterSettings,
  type RosterTables,
  RULE_NAMES,
  type RuleDefinition,
  type ShiftDefinition,
  type SkillDefinition,
} from './read/definition';
export { rawFromBenchmark } from './read/from-benchmark';
export { rawFromFolder } from './read/from-folder';
export { rawFromJson } from './read/from-json';
export { assignmentsOfSheet, rawFromWorkbook, SHEET_NAMES, sheetOfFile } from './read/from-sheets';
export { rosterSchema } from './read/json-schema';
export { readGrid } from './read/read-grid';
export { type RawRoster, TABLE_NAMES } from './read/tables';
export { choiceCount, type Roster } from './roster';
export { rosterFromStored, storedRoster, type StoredRoster } from './stored';
export { ROSTER_LANES } from './search/lanes';
