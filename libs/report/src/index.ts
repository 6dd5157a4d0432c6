export { csvOf } from './csv';
export { calendarOf, checkHasCalendar, scheduleLines, workbookOf } from './kinds';
export type { CsvLayout } from './kinds/report';
export { checkReportOf, reportOf } from './page/page';
export { conflictLines, suggestionLines } from './terminal';
export { analysisTables } from './analysis-tables';
