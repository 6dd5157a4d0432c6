export type { Format } from './format';
export type { JsonBound, JsonConstraint, JsonModel, JsonObjective, JsonTerms, JsonVariable } from './json/json-model';
export { modelFromJson } from './json/read-json';
export { ReadError } from './read-error';
export { type ParseOptions, parseModel, readBytes, readModel, type ReadOptions, readPoint } from './read';
