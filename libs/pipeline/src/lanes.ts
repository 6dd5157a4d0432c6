// An entry of its own, `@nint/pipeline/lanes`, so that only worker threads load the engines.
export { runLanes } from './thread/run-lanes';
