export type * from '@nint/problems/commitment';
export type * from '@nint/problems/common';
export type * from '@nint/problems/roster';
export type * from '@nint/problems/shop';
export {
  checkSchedule,
  compiledModel,
  instanceOfModel,
  modelWithValues,
  parseFiles,
  parseProblem,
  portableOf,
  problemFromJson,
  readProblem,
  readReplan,
} from './instance';
export { type LaneEntry, listLanes } from './lanes';
export {
  type Instance,
  isKindName,
  KIND_NAMES,
  type KindName,
  kindNamed,
  rosterLibrary,
  shopLibrary,
  signatureOf,
} from './list';
export { kindOfFile } from './recognise';
