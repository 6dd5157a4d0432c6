export type { Certificate } from './certificate';
export type { StrategyName } from './choose-strategy';
export { isPenaltyMethod, type LaneMethod, type LanePlan, type PenaltyMethod, type ScheduleName } from './lanes';
export { type Condition, type Lowering, lowerLogic } from './logic/lower';
export { type Plan, planModel, type PlanOptions, type Strategy } from './plan';
export { postsolve, presolvePoint, type WayBack } from './presolve/postsolve';
export { presolve } from './presolve/presolve';
export { scale } from './scaling';
export { detectStructure } from './structure';

export { boxBounds } from './bounds/box-bounds';
export { searchBoxTree, suitsBoxTree } from './bounds/box-tree';
export { enumerate, type Searcher, suitsEnumeration } from './bounds/enumeration';
export { objectiveStep, roundedUp } from './bounds/term-bound';
export { finish, limited, type Work } from './bounds/work';

export {
  ENCODINGS,
  EXPORT_FORMATS,
  type ExportFormat,
  type ExportSettings,
  exportSettingsOf,
  RELAXATIONS,
} from './export/options';
export type { Decoding, ExportCertificate, ExportSummary, WeightEntry } from './export/record';
export { reformulateModel, type Reformulation } from './export/reformulate';
export type { Means } from './export/weights/proof';
export { enumeratedShift } from './export/weights/shifts';
