// An entry of its own, `@nint/report/views`, for the console. Nothing here may need Node.
export { grouped, readable, ruleTitle } from './figures';
export { type DayView, RosterView, spanOf } from './roster-view';
export { tintOf, TINTS } from './palette';
