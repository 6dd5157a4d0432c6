export type { Format } from './format';
export type { JsonBound, JsonConstraint, JsonModel, JsonObjective, JsonTerms, JsonVariable } from './json/json-model';
export { modelFromJson } from './json/read-json';
export { modelToJson } from './json/write-json';
export { ReadError } from './read-error';
export { type ParseOptions, parseModel, readBytes, readModel, type ReadOptions, readPoint } from './read';

// The parts from which the readers of other libraries are made.
export { formatFromName, nameFromFile } from './format';
export { checkFormatVersion, isRecord, type JsonPath, pathText } from './json/json-fault';
export { interpretJson, jsonLineOf } from './json/json-text';
export { editDistance, suggestion } from './json/suggest';
export { modelFromChunks } from './read';
export { cutShort, quote } from './read-error';
export { type Chunks, fileChunks, memoryChunks, peek, unpacked } from './text/bytes';
export { plainText, textBlocks } from './text/text-blocks';
