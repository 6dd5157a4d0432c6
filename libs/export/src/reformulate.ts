import { InputError, largestMagnitude, type Model, OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import { Fraction, quotient } from '@nint/numerics';
import { readingNotes } from './certify';
import { type ExactModel, exactModelOf } from './encode/exact-model';
import { doublesFault } from './exact/doubles';
import { Polynomial } from './exact/polynomial';
import type { ExportSettings } from './options';
import type { Decoding, ExportCertificate, ExportSummary } from './record';
import { relax, type Relaxed } from './relaxations';
import type { Means } from './weights/proof';

export interface Reformulation {
  /** Always minimised. For `ising`, each variable stands for a spin, whatever its bounds say. */
  readonly relaxation: Model;
  readonly certificate: ExportCertificate;
  readonly summary: ExportSummary;
  readonly decoding: readonly Decoding[];
  readonly warnings: readonly string[];
}

/** The same values, with x = (1 + s)/2. */
function inSpins(qubo: Polynomial): Polynomial {
  const ising = new Polynomial();
  ising.denominator = 4n * qubo.denominator;
  ising.constant = 4n * qubo.constant;
  qubo.linear.forEach((c, j) => (ising.addLinear(j, 2n * c).constant += 2n * c));
  qubo.eachProduct((a, b, c) => (ising.addProduct(a, b, c).addLinear(a, c).addLinear(b, c).constant += c));
  return ising;
}

/** A row's sides, without its body's constant, in exact arithmetic. */
function sidesOf({ body, lower, upper }: Relaxed['rows'][number]): (Fraction | undefined)[] {
  return [lower, upper].map((side) => side?.minus(new Fraction(body.constant, body.denominator)));
}

function problemOf({ columns }: ExactModel, { objective, rows }: Relaxed, keepsBits: boolean): Problem {
  const builder = new ProblemBuilder();
  for (const { bounds } of columns.list) builder.addVariable(bounds?.[0] ?? 0, bounds?.[1] ?? 1, keepsBits && !bounds);
  objective.addToProblem(builder, OBJECTIVE);
  for (const row of rows) {
    const [i, [lower, upper]] = [builder.addRow(), sidesOf(row)];
    row.body.addToProblem(builder, i);
    [builder.rowLower[i], builder.rowUpper[i]] = [lower?.toNumber() ?? -Infinity, upper?.toNumber() ?? Infinity];
  }
  return builder.build();
}

function faultOf({ objective, rows }: Relaxed, { to }: ExportSettings): string | null {
  const parts = rows.flatMap((row) => [row.body, ...sidesOf(row).map((side) => Polynomial.of(side ?? Fraction.ZERO))]);
  return parts.reduce((fault, part) => fault ?? doublesFault(part), doublesFault(objective, to === 'lp' ? 2n : 1n));
}

function summaryOf({ columns }: ExactModel, { cost, products }: Problem, slacks: number): ExportSummary {
  const largest = Math.max(largestMagnitude(cost), largestMagnitude(products.value));
  const least = (smallest: number, c: number): number => Math.min(smallest, Math.abs(c) || smallest);
  if (largest === Infinity) throw new InputError('the export would have a coefficient too large for a double');
  return {
    variables: columns.list.length,
    slacks,
    products: columns.productBits.length,
    couplers: products.first.filter((a, k) => a !== products.second[k]).length,
    coefficientRatio: largest > 0 ? largest / products.value.reduce(least, cost.reduce(least, largest)) : null,
  };
}

function decodingOf({ variableNames }: Model, { columns }: ExactModel): Decoding[] {
  return columns.forms.map(({ constant, linear, denominator }, j) => ({
    name: variableNames[j],
    constant: quotient(constant, denominator),
    terms: [...linear].map(([column, c]) => [column, quotient(c, denominator)]),
  }));
}

/** The smallest reformulation that can be proved right, and what was proved. */
export async function reformulateModel(model: Model, settings: ExportSettings, means: Means): Promise<Reformulation> {
  const exact = exactModelOf(model, settings.grid, settings.to === 'lp');
  const { list, productBits, fixed } = exact.columns;
  const ownColumns = list.length - productBits.length;
  const inBits = await relax(exact, settings, means);
  const relaxed = settings.to === 'ising' ? { ...inBits, objective: inSpins(inBits.objective) } : inBits;
  // Without a penalty to hold it, a fixed binary is held by its bounds.
  const problem = problemOf(exact, relaxed, settings.relax === 'linear');
  if (settings.to === 'lp') for (const { bit, value } of fixed) problem.lower[bit] = problem.upper[bit] = value;

  let { certificate } = relaxed;
  const warnings = [...model.warnings, ...readingNotes(exact)];
  const fault = certificate.kind === 'limit' ? null : faultOf(relaxed, settings);
  if (certificate.kind === 'none') warnings.push(`The export is not certified. ${certificate.reason}`);
  if (fault && certificate.kind === 'exact') {
    const reason = `Doubles cannot hold this export: ${fault}. Round the model's numbers to fewer digits.`;
    certificate = { ...certificate, kind: 'none', reason, theorem: null };
    warnings.push(reason);
  }
  const names = { variableNames: list.map(({ name }) => name), rowNames: relaxed.rows.map(({ name }) => name) };
  return {
    relaxation: { name: model.name, sense: 'min', ...names, problem, warnings: [] },
    certificate,
    summary: summaryOf(exact, problem, list.length - productBits.length - ownColumns),
    decoding: decodingOf(model, exact),
    warnings,
  };
}
