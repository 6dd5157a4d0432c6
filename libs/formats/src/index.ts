export type { Format } from './format';
export type {
  JsonBound,
  JsonConstraint,
  JsonModel,
  JsonObjective,
  JsonSet,
  JsonTerms,
  JsonVariable,
} from './json/json-model';
export { modelFromJson } from './json/read-json';
export { modelToJson } from './json/write-json';
export { ReadError } from './read-error';
export { type ParseOptions, parseModel, readModel, type ReadOptions } from './read';
export { parsePoint, readPoint } from './solution/read-solution';
export { solText } from './solution/sol';
export { modelPieces, modelText, WRITTEN_FORMATS, type WrittenFormat } from './write/write-model';

// The parts from which the readers of other libraries are made.
export { formatFromName, nameFromFile } from './format';
export { checkFormatVersion, isRecord, type JsonPath, pathText } from './json/json-fault';
export { interpretJson, jsonLineOf } from './json/json-text';
export { editDistance, suggestion } from './json/suggest';
export { nameFilesOf, withNameFiles } from './nl/name-files';
export { nlHeaderOf } from './nl/read-nl';
export { modelFromChunks } from './read';
export { cutShort, quote } from './read-error';
export { type Chunks, counted, peek, unpacked } from './text/bytes';
export { fileChunks, holdStandardInput, labelOf, memoryChunks, readBytes, STANDARD_INPUT } from './text/sources';
export { allBlocks, plainText, textBlocks } from './text/text-blocks';
export {
  type FileSource,
  fileSourceAt,
  type FolderEntry,
  type FolderSource,
  isFolder,
  type MemoryFile,
  memorySource,
  type Source,
  sourceAt,
} from './source';
