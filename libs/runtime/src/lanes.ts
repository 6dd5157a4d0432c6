// An entry of its own, `@nint/runtime/lanes`, so that only worker threads load the engines.
export { runTask } from './thread/run-task';
export { exportModel } from './export/export-model';
export { shortSearch } from './export/short-search';
export { analyse } from './analysis/analyse';
export { solveHere } from './thread/solve-here';
