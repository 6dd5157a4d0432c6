// The plain model as a kind of problem. The thread that only reads, checks and reports never loads the solver.
import { modelFromChunks, modelFromJson, readPoint, withNameFiles } from '@nint/formats';
import { InputError, isFeasible, type Model, objectiveValue, roundedPoint } from '@nint/model';
import type { ProblemKind } from '@nint/problems/common';
import { type CheckResult, checkValues } from './check';
import { diagnosisOf } from './diagnosis/diagnosis';
import { startOf, valuesOf } from './named-point';
import { sizeOf } from './size';
import type * as Solver from './solver';
import { problemFromStored, storedProblem } from './stored';

export { type BrokenCondition, type CheckResult, checkValues } from './check';
export type { Magnitudes, ModelCounts, ModelInfo } from './info';
export { valuesOf } from './named-point';
export { modelSignature } from './signature';

function solver(): typeof Solver {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  return require('./solver') as typeof Solver;
}

export const infoOf: typeof Solver.infoOf = (model) => solver().infoOf(model);

export const modelKind: ProblemKind<Model, Solver.ModelPlan, CheckResult> = {
  get lanes() {
    return solver().MODEL_LANES;
  },
  async read(source) {
    if (source.type === 'folder')
      throw new InputError(`${source.name}: this is a folder, not a file, and it holds no tables such as CSV files`);
    return withNameFiles(source.name, await modelFromChunks(source.name, source.chunks), (name) => source.beside(name));
  },
  fromJson: modelFromJson,
  sizeOf,
  store: storedProblem,
  restore: problemFromStored,
  plan: (model, settings, context) => solver().planAndExplain(model, settings, context),
  earlyPlan: (model, settings) => solver().earlyPlan(model, settings),
  search: (task, tell) => solver().searchAndExplain(task, tell),
  searchPointOf: (plan, x) => solver().searchPointOf(plan, x),
  rounded: roundedPoint,
  verify(problem, x) {
    const objective = objectiveValue(problem, x);
    return Number.isFinite(objective) && isFeasible(problem, x) ? objective : null;
  },
  explain: ({ variableNames }, x) => ({ values: valuesOf(variableNames, x) }),
  diagnose: diagnosisOf,
  startOf,
  readStart: async (path) => ({ start: await readPoint(path), warnings: [] }),
  check: async (model, path) => ({ verdict: checkValues(model, await readPoint(path)), warnings: [] }),
  compile: (model) => model,
};
