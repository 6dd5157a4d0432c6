export { csvOf } from './csv';
export { calendarOf, checkHasCalendar, scheduleLines, workbookOf } from './kinds';
export type { CsvLayout } from './kinds/report';
export { reportOf } from './page/page';
export { conflictLines } from './terminal';
export { analysisTables } from './analysis-tables';
