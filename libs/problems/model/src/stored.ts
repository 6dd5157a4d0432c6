// A model as jobs and backups hold it. These keys and array types never change: when a type in memory does, change
// the functions below. A field may be added if it is optional.
import type { Problem } from '@nint/model';

interface StoredProducts {
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly value: Float64Array;
}

interface StoredSides {
  readonly lower: number;
  readonly upper: number;
}

interface StoredLogic {
  readonly semis: readonly (StoredSides & { readonly variable: number })[];
  readonly sets: readonly {
    readonly name: string;
    readonly type: 1 | 2;
    readonly variables: readonly number[];
    readonly weights: readonly number[];
  }[];
  readonly indicators: readonly (StoredSides & {
    readonly row: number;
    readonly variable: number;
    readonly value: 0 | 1;
  })[];
}

interface StoredExpressions {
  /** The numbers of `Op`, to which new operations are added at the end. */
  readonly op: Uint8Array;
  readonly link: Int32Array;
  readonly constant: Float64Array;
  readonly termStart: Int32Array;
  readonly nodeStart: Int32Array;
  readonly weight: Float64Array;
}

export interface StoredProblem {
  readonly variableCount: number;
  readonly rowCount: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly integer: Uint8Array;
  readonly offset: number;
  readonly cost: Float64Array;
  readonly products: StoredProducts;
  readonly rows: { readonly start: Int32Array; readonly index: Int32Array; readonly value: Float64Array };
  readonly rowProducts: StoredProducts & { readonly start: Int32Array };
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly expressions?: StoredExpressions;
  readonly rowConstant?: Float64Array;
  readonly logic?: StoredLogic;
}

export const storedProblem = (problem: Problem): StoredProblem => problem;
export const problemFromStored = (stored: StoredProblem): Problem => stored;
