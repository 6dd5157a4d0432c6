export type { Compiled, ReadSchedule, ScheduleProblem } from './schedule-problem';
export { type ScheduleKind, scheduleKind } from './schedule-kind';
export { documentOf, jsonDocumentOf, listIn, newNotes, readScheduleFile, type ScheduleSource, stemOf } from './sources';
