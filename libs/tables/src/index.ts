export { guardedCell, sheetFromCsv } from './csv';
export { Faults, nearestName, unknownName } from './faults';
export { checkRowCount, inputFile, type InputFile, type TextFile, type Workbook } from './input-file';
export { documentFromText, documentFromValue, isJson, type JsonDocument, rowOfJson, rowsOfJson } from './json-document';
export { listItems, nameMeant } from './names';
export { Row, shown } from './row';
export {
  cellPlace,
  headerRowOf,
  isHeaderOf,
  recordOfSheet,
  recordRowsOf,
  unmerged,
  rowsOfSheet,
  type Sheet,
  type SheetNotes,
} from './sheet';
export { type DateOrder, datesFrom, isSerialDate, provenDateOrder, weekdaysFrom } from './spellings';
export { type Column, type Columns, type ColumnType, folded, type RawRow } from './table';
export { counted, joined, rounded } from './words';
export { type CellStyle, writeWorkbook, type WrittenCell, type WrittenSheet } from './write-workbook';
export { processDateOrder, setProcessDateOrder } from './date-order';
export { schemaOf } from './schema';
export { byId, type RawTables, tableFilesIn, TableSet } from './table-set';
export { type Zone, zoneNamed } from './zone';
export { durationFrom, isAmbiguousNumber, numberFrom, timeFrom } from './spellings';
