// The files that an export is saved as.
import type { Decoding, ExportCertificate, ExportFormat, ExportSummary, StrategyName } from '@nint/export';
import type { JsonModel } from '@nint/formats';
import type { Problem } from '@nint/model';

export const EXPORT_FORMAT_VERSION = 1;

type Triple = readonly [first: number, second: number, coefficient: number];

/** What every export holds beside its numbers. Each is minimised, so a maximised objective is negated. */
export interface ExportRecord {
  readonly formatVersion: number;
  readonly format: ExportFormat;
  readonly relaxation: StrategyName;
  readonly certificate: ExportCertificate;
  readonly summary: ExportSummary;
  readonly warnings: readonly string[];
  /** In terms of bits. The spin +1 is the bit 1. */
  readonly decoding: readonly Decoding[];
  /** The model itself, against which samples are verified. */
  readonly model: JsonModel;
}

/** offset + Σ linear[j]·x_j + Σ c·x_i·x_j, with i < j and each x 0 or 1. */
export interface QuboExport extends ExportRecord {
  readonly format: 'qubo';
  readonly variables: readonly string[];
  readonly linear: readonly number[];
  readonly quadratic: readonly Triple[];
  readonly offset: number;
}

/** offset + Σ h[j]·s_j + Σ c·s_i·s_j, with i < j and each s −1 or +1. */
export interface IsingExport extends ExportRecord {
  readonly format: 'ising';
  readonly variables: readonly string[];
  readonly h: readonly number[];
  readonly J: readonly Triple[];
  readonly offset: number;
}

/** What dimod's `BinaryQuadraticModel.from_serializable` takes. It passes over the other fields. */
export interface BqmExport extends ExportRecord {
  readonly format: 'bqm';
  readonly type: 'BinaryQuadraticModel';
  readonly version: { readonly bqm_schema: '3.0.0' };
  readonly use_bytes: false;
  readonly index_type: 'int32';
  readonly bias_type: 'float64';
  readonly num_variables: number;
  readonly num_interactions: number;
  readonly variable_labels: readonly string[];
  readonly variable_type: 'BINARY';
  readonly offset: number;
  readonly info: Readonly<Record<string, never>>;
  readonly linear_biases: readonly number[];
  readonly quadratic_biases: readonly number[];
  readonly quadratic_head: readonly number[];
  readonly quadratic_tail: readonly number[];
}

export interface LpExport extends ExportRecord {
  readonly format: 'lp';
  /** As the file names them. */
  readonly variables: readonly string[];
  /** The LP file. */
  readonly text: string;
}

export type Export = QuboExport | IsingExport | BqmExport | LpExport;

/** An export as text, which passes between threads much faster than its lists would. */
export interface ExportFile extends Pick<ExportRecord, 'format' | 'relaxation' | 'summary' | 'warnings'> {
  readonly json: string;
  /** Null but for `lp`. */
  readonly lp: string | null;
  readonly certificate: Omit<ExportCertificate, 'weights' | 'witness'>;
}

type Numbers<Document> = Omit<Document, keyof ExportRecord>;

/** The fields of each format that hold its variables and coefficients. */
export function numbersOf(
  format: 'qubo' | 'ising' | 'bqm',
  variables: readonly string[],
  { cost, products, offset }: Problem,
): Numbers<QuboExport> | Numbers<IsingExport> | Numbers<BqmExport> {
  const { first, second, value } = products;
  const linear = [...cost];
  const triples = (): Triple[] => Array.from(value, (c, k) => [first[k], second[k], c]);
  if (format === 'qubo') return { variables, linear, quadratic: triples(), offset };
  if (format === 'ising') return { variables, h: linear, J: triples(), offset };
  return {
    type: 'BinaryQuadraticModel',
    version: { bqm_schema: '3.0.0' },
    use_bytes: false,
    index_type: 'int32',
    bias_type: 'float64',
    num_variables: variables.length,
    num_interactions: value.length,
    variable_labels: variables,
    variable_type: 'BINARY',
    offset,
    info: {},
    linear_biases: linear,
    quadratic_biases: [...value],
    quadratic_head: [...first],
    quadratic_tail: [...second],
  };
}
