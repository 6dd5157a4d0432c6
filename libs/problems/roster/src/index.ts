export { rosterKind, rosterProblem } from './kind';
export { setProcessDateOrder } from '@nint/tables';
export {
  type AssignmentDefinition,
  type AvailabilityDefinition,
  type CarriedDefinition,
  type CoverDefinition,
  type Day,
  type Days,
  type EmployeeDefinition,
  type HolidayDefinition,
  type LeaveDefinition,
  type PremiumDefinition,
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
export { rosterSchema } from './read/tables';
export { readRoster, type ReadRoster, rosterFromJson, rosterFromSource, type RosterOptions } from './read/read-roster';
export { readRosterSchedule } from './read/read-schedule';
export type { Roster } from './roster';
export { type Candidate, type ShiftQuestion, suggest, suggestFromFiles, type Suggestions } from './suggest';
export { rosterTemplate } from './read/template';
