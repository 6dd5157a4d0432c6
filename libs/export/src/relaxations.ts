// The three relaxations. Where every variable is in bits, `linear` and `both` rest on certified penalties.
import { Fraction, larger, magnitude } from '@nint/numerics';
import { FEASIBILITY_ASSUMPTION, penaltyCertificate, plainCertificate } from './certify';
import type { Column } from './encode/columns';
import { Encoding } from './encode/encoding';
import type { ExactModel, ExactRow } from './encode/exact-model';
import { weightedSum } from './encode/penalties';
import { Polynomial } from './exact/polynomial';
import { hasIntegralVertices } from './integral-vertices';
import type { ExportSettings } from './options';
import type { ExportCertificate } from './record';
import { chooseWeights } from './weights/choose-weights';
import { type Means, prove } from './weights/proof';

/** A problem over the columns. */
export interface Relaxed {
  readonly objective: Polynomial;
  readonly rows: readonly ExactRow[];
  readonly certificate: ExportCertificate;
}

const isBit = ({ bounds }: Column): boolean => bounds === undefined;

/** Adds z·Σ x(1 − x) over the bits. */
function addFractions(objective: Polynomial, columns: readonly Column[], z: Fraction): Polynomial {
  const fractions = new Polynomial();
  columns.forEach((column, j) => isBit(column) && fractions.addLinear(j, 1n).addProduct(j, j, -1n));
  return objective.add(fractions, z);
}

/** The largest coefficient of a bit's square; or with `discs`, Gershgorin's bound on the largest eigenvalue. */
function curvatureOf(objective: Polynomial, columns: readonly Column[], discs: boolean): Fraction {
  const doubled = columns.map(() => 0n);
  objective.eachProduct((a, b, c) => {
    if (a === b) doubled[a] += 2n * c;
    else if (discs) for (const j of [a, b]) doubled[j] += magnitude(c);
  });
  return new Fraction(doubled.filter((_, j) => isBit(columns[j])).reduce(larger, 0n), 2n * objective.denominator);
}

/** Strictly above a curvature, by a tenth or by one step of the objective. */
function above(curvature: Fraction, objective: Polynomial): Fraction {
  const { unit } = objective.primitive();
  return unit.times(curvature.over(unit).times(new Fraction(11n, 10n)).floor() + 1n);
}

async function withCertifiedPenalties(model: ExactModel, settings: ExportSettings, means: Means): Promise<Relaxed> {
  const encoding = new Encoding(model, settings.encoding === 'compact');
  const proof = await prove(encoding, means);
  const weights = chooseWeights(encoding, proof, settings);
  const penalties = weightedSum(encoding.penalties, (k) => weights.counts[k]);
  const objective = penalties.scale(weights.unit).add(model.objective);
  const certificate = penaltyCertificate(encoding, proof, weights, settings);
  if (settings.relax === 'linear') return { objective: objective.fold(), rows: [], certificate };

  // Strictly concave in each variable alone, so every minimiser is a vertex. The penalties' own squares count.
  const curvature = curvatureOf(objective, model.columns.list, false);
  const z = above(curvature, objective);
  const theorem = certificate.theorem && `${certificate.theorem}; Theorem 6`;
  return {
    objective: addFractions(objective, model.columns.list, z),
    rows: [],
    certificate: { ...certificate, theorem, z: z.toNumber(), curvature: curvature.toNumber() },
  };
}

/** The ends of a linear polynomial's range, a little widened. */
function rangeOf(body: Polynomial, columns: readonly Column[]): [number, number] {
  const value = (c: bigint): number => new Fraction(c, body.denominator).toNumber();
  let [least, most] = [value(body.constant), value(body.constant)];
  body.linear.forEach((c, j) => {
    const ends = (columns[j].bounds ?? [0, 1]).map((end) => end * value(c));
    least += Math.min(...ends);
    most += Math.max(...ends);
  });
  return [Math.floor(least) - 1, Math.ceil(most) + 1];
}

/** Adds y·(body − s)² for each linear row, with a continuous s between its sides. Returns the rows that stay. */
function moveLinearRows(model: ExactModel, objective: Polynomial, y: Fraction): ExactRow[] {
  const { columns } = model;
  return model.rows.filter(({ name, body, lower, upper }) => {
    if (body.degree > 1) return true;
    if (!lower && !upper) return false;
    const residual = body.copy();
    if (lower && upper && lower.compare(upper) === 0) residual.addConstant(lower.times(-1n));
    else {
      const [least, most] = rangeOf(body, columns.list);
      const [low, high] = [lower?.toNumber(), upper?.toNumber()];
      const bounds = [low ?? Math.min(least, high ?? least), high ?? Math.max(most, low ?? most)] as const;
      residual.add(Polynomial.variable(columns.add(`${name}_slack`, bounds)), Fraction.MINUS_ONE);
    }
    objective.addProductOf(residual, residual, y);
    return false;
  });
}

function claimOf(
  model: ExactModel,
  settings: ExportSettings,
  isExact: boolean,
): Parameters<typeof plainCertificate>[2] {
  if (isExact) {
    const reason =
      "The objective is strictly concave and every vertex of the rows is whole, so the minimisers are the model's optimal solutions.";
    return { kind: 'exact', reason, theorem: 'Lemma 5 and Theorem 6' };
  }
  const open = model.columns.list.find(({ bounds }) => bounds?.some((end) => !Number.isFinite(end)));
  if (open)
    return {
      kind: 'none',
      reason: `${open.name} has no finite bound, even after propagation, so the domain is not compact.`,
      theorem: null,
    };
  if (settings.weight !== undefined)
    return {
      kind: 'none',
      reason: `The weight ${settings.weight} was given, and is not proved to be enough.`,
      theorem: null,
    };
  if (model.columns.list.every(isBit) && model.rows.every(({ body }) => body.degree < 2)) {
    const reason = "Above some finite z the minimisers are the model's optimal solutions, but that z was not computed.";
    return { kind: 'limit', reason, theorem: 'Theorem 6' };
  }
  const reason = "As the weights grow, the value tends to the model's. No finite weight is proved to be enough.";
  return { kind: 'limit', reason, theorem: 'Theorems 5 and 7' };
}

/** Where no threshold is known, a weight starts at one more than the sum of the objective's magnitudes. */
function withPlainPenalties(model: ExactModel, settings: ExportSettings): Relaxed {
  const { relax, weight } = settings;
  const columns = model.columns.list;
  const { terms, unit } = model.objective.primitive();
  const start = new Fraction(unit.times(terms.mass()).ceil() + 1n);
  const given = weight === undefined ? null : Fraction.written(weight);
  const objective = model.objective.copy();
  const y = relax === 'binary' ? Fraction.ZERO : (given ?? start);
  const definitions = model.columns.productBits.map(({ w, a, b }) => {
    const body = Polynomial.variable(w).addProduct(a, b, -1n);
    return { name: columns[w].name, body, lower: Fraction.ZERO, upper: Fraction.ZERO };
  });
  const rows = [...(relax === 'binary' ? model.rows : moveLinearRows(model, objective, y)), ...definitions];

  const curvature = curvatureOf(objective, columns, relax === 'binary');
  const isIntegral = relax === 'binary' && columns.every(isBit) && hasIntegralVertices(rows, columns.length);
  const enough = above(curvature, objective).plus(isIntegral ? Fraction.ZERO : start);
  const z = relax === 'linear' ? Fraction.ZERO : relax === 'binary' ? (given ?? enough) : enough;
  const plain = plainCertificate(
    model,
    settings,
    claimOf({ ...model, rows }, settings, isIntegral && z.compare(curvature) > 0),
  );
  const certificate = {
    ...plain,
    y: y.toNumber(),
    z: z.toNumber(),
    curvature: relax === 'linear' ? null : curvature.toNumber(),
    assumptions: [FEASIBILITY_ASSUMPTION, ...plain.assumptions],
  };
  return { objective: addFractions(objective, columns, z), rows, certificate };
}

export async function relax(model: ExactModel, settings: ExportSettings, means: Means): Promise<Relaxed> {
  const isCertifiable = settings.relax !== 'binary' && model.columns.list.every(isBit);
  return isCertifiable ? withCertifiedPenalties(model, settings, means) : withPlainPenalties(model, settings);
}
