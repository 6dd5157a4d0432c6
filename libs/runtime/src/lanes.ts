// An entry of its own, `@nint/runtime/lanes`, so that only worker threads load the engines.
export { runTask } from './scheduling/run-scheduling';
export { explainInfeasible } from './diagnosis/explain';
export { exportModel } from './export/export-model';
export { shortSearch } from './export/short-search';
