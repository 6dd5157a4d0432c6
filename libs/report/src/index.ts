export { calendarOf } from './calendar';
export { csvOf, type CsvLayout } from './csv';
export { reportOf } from './page/page';
export { conflictLines, scheduleLines } from './terminal';
