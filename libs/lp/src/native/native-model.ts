import type { Basis, ModelData, OptionValue } from 'highs';
import { type IndexSet, MODEL_STATUS, type SimplexModel } from '../simplex-engine';
import type { CInterface } from './c-interface';

const ERROR = -1;
const MATRIX_FORMAT = { csc: 1, csr: 2 } as const;
const MINIMISE = 1;
/** By the option's type, as HiGHS numbers them. */
const SETTERS = ['setBoolOptionValue', 'setIntOptionValue', 'setDoubleOptionValue', 'setStringOptionValue'] as const;
/** Node cannot end a thread that is in native code, so a run returns to JavaScript after so many seconds, and goes on. */
const LONGEST_CALL = 0.25;

const doubles = (numbers: ArrayLike<number>): Float64Array => Float64Array.from(numbers);

/** One LP in a native HiGHS. */
export class NativeModel implements SimplexModel {
  readonly options = {
    set: (values: Readonly<Record<string, OptionValue>>): void => {
      for (const name in values) this.setOption(name, values[name]);
      if ('time_limit' in values) this.timeLimit = Number(values.time_limit);
    },
  };
  readonly raw = {
    getInfoValue: (name: string): { value: number } => ({
      value: name === 'simplex_iteration_count' ? this.iterations : this.info(name),
    }),
  };
  private handle: unknown;
  private columns = 0;
  private rows = 0;
  private timeLimit = Infinity;
  private iterations = 0;

  constructor(private readonly library: CInterface) {
    this.handle = library.create();
    // The solve's own threads take all the cores.
    this.options.set({ output_flag: false, threads: 1 });
  }

  passModel({
    numCols,
    numRows,
    offset = 0,
    colCost,
    colLower,
    colUpper,
    rowLower,
    rowUpper,
    matrix,
  }: ModelData): void {
    const sizes = [numCols, numRows, matrix.starts[matrix.starts.length - 1]];
    const vectors = [colCost, colLower, colUpper, rowLower, rowUpper].map(doubles);
    const entries = [Int32Array.from(matrix.starts), Int32Array.from(matrix.indices), doubles(matrix.values)];
    this.call('passLp', ...sizes, MATRIX_FORMAT[matrix.format], MINIMISE, offset, ...vectors, ...entries);
    [this.columns, this.rows] = sizes;
  }

  changeColsCost({ indices }: IndexSet, costs: Float64Array): void {
    this.call('changeColsCostBySet', indices.length, indices, costs);
  }

  changeColsBounds({ indices }: IndexSet, lower: Float64Array, upper: Float64Array): void {
    this.call('changeColsBoundsBySet', indices.length, indices, lower, upper);
  }

  changeRowsBounds({ indices }: IndexSet, lower: Float64Array, upper: Float64Array): void {
    this.call('changeRowsBoundsBySet', indices.length, indices, lower, upper);
  }

  setBasis({ colStatus, rowStatus }: Basis): void {
    if (colStatus.length !== this.columns || rowStatus.length !== this.rows)
      throw new RangeError('The basis is unfit.');
    this.call('setBasis', colStatus, rowStatus);
  }

  zeroAllClocks(): void {
    this.call('zeroAllClocks');
  }

  run(): { modelStatus: number } {
    const began = performance.now();
    this.iterations = 0;
    for (let call = LONGEST_CALL; ;) {
      const left = Math.max(0, this.timeLimit - (performance.now() - began) / 1000);
      this.zeroAllClocks();
      this.setOption('time_limit', Math.min(left, call));
      this.call('run');
      const iterations = this.info('simplex_iteration_count');
      this.iterations += iterations;
      const modelStatus = this.call('getModelStatus');
      if (modelStatus !== MODEL_STATUS.timeLimit || left <= call) return { modelStatus };
      // A huge LP can spend a whole call on setting up.
      if (iterations === 0) call *= 2;
    }
  }

  getBasis(): Basis {
    const basis = { colStatus: new Int32Array(this.columns), rowStatus: new Int32Array(this.rows) };
    this.call('getBasis', basis.colStatus, basis.rowStatus);
    return basis;
  }

  getSolution(): ReturnType<SimplexModel['getSolution']> {
    const [colValue, colDual, rowDual] = [this.columns, this.columns, this.rows].map((size) => new Float64Array(size));
    this.call('getSolution', colValue, colDual, null, rowDual);
    return { colValue, colDual, rowDual };
  }

  getDualRay(): { values: Float64Array } | undefined {
    return this.ray('getDualRay', this.rows);
  }

  getPrimalRay(): { values: Float64Array } | undefined {
    return this.ray('getPrimalRay', this.columns);
  }

  getBasicVariables(): Int32Array {
    const variables = new Int32Array(this.rows);
    this.call('getBasicVariables', variables);
    return variables;
  }

  getBasisTransposeSolve(rhs: Float64Array): { values: Float64Array } {
    const values = new Float64Array(this.rows);
    this.call('getBasisTransposeSolve', rhs, values, null, null);
    return { values };
  }

  dispose(): void {
    if (this.handle !== null) this.library.destroy(this.handle);
    this.handle = null;
  }

  private ray(getter: 'getDualRay' | 'getPrimalRay', length: number): { values: Float64Array } | undefined {
    const [exists, values] = [new Int32Array(1), new Float64Array(length)];
    this.call(getter, exists, values);
    return exists[0] ? { values } : undefined;
  }

  /** 0 where the run ended before HiGHS began to count. */
  private info(name: string): number {
    const value = new Int32Array(1);
    this.call('getIntInfoValue', name, value);
    return Math.max(0, value[0]);
  }

  private setOption(name: string, value: OptionValue): void {
    const type = new Int32Array(1);
    this.call('getOptionType', name, type);
    this.call(SETTERS[type[0]], name, typeof value === 'boolean' ? Number(value) : value);
  }

  private call(name: keyof CInterface, ...values: unknown[]): number {
    if (this.handle === null) throw new Error('The model has been disposed of.');
    const status = this.library[name](this.handle, ...values) as number;
    if (status === ERROR) throw new Error(`Highs_${name} failed.`);
    return status;
  }
}
