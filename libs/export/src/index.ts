export { type Certificate, GUESSED_BOUND, type StrategyName } from './certificate';
export {
  ENCODINGS,
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportSettings,
  exportSettingsOf,
  RELAXATIONS,
} from './options';
export type { Decoding, ExportCertificate, ExportSummary, WeightEntry } from './record';
export { reformulateModel } from './reformulate';
export { searchCertificate } from './search-certificate';
export type { Means } from './weights/proof';
export { enumeratedShift } from './weights/shifts';
