// What `HighsLp` asks of HiGHS. The WebAssembly build has it, and so has the binding of a native library.
import type { Basis, ModelData, OptionValue, Solution } from 'highs';

export interface IndexSet {
  readonly kind: 'set';
  readonly indices: Int32Array;
}

type Vector = { readonly values: Float64Array };

/** A call that HiGHS refuses throws. */
export interface SimplexModel {
  readonly options: { set(values: Readonly<Record<string, OptionValue>>): unknown };
  readonly raw: { getInfoValue(name: string): { readonly value?: number | bigint } };
  passModel(model: ModelData): unknown;
  changeColsCost(columns: IndexSet, costs: Float64Array): unknown;
  changeColsBounds(columns: IndexSet, lower: Float64Array, upper: Float64Array): unknown;
  changeRowsBounds(rows: IndexSet, lower: Float64Array, upper: Float64Array): unknown;
  setBasis(basis: Basis): unknown;
  zeroAllClocks(): unknown;
  run(): { readonly modelStatus: number };
  getBasis(): Basis;
  getSolution(): Pick<Solution, 'colValue' | 'colDual' | 'rowDual'>;
  getDualRay(): Vector | undefined;
  getPrimalRay(): Vector | undefined;
  getBasicVariables(): Int32Array;
  getBasisTransposeSolve(rhs: Float64Array): Vector;
  dispose(): void;
}

/** The codes of HiGHS's C interface. */
export const MODEL_STATUS = {
  optimal: 7,
  infeasible: 8,
  unboundedOrInfeasible: 9,
  unbounded: 10,
  timeLimit: 13,
  iterationLimit: 14,
} as const;

export interface SimplexEngine {
  createModel(): SimplexModel;
}
