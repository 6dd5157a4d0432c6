import { type IndexedProblem, isBinary, objectiveGradient, variablesWhere } from '@nint/model';
import { DisjointSets } from '@nint/numerics';

/** The variables on which two points differ, joined wherever a product or a row holds two of them. */
function differingParts(problem: IndexedProblem, differing: Int32Array, differs: (j: number) => boolean): DisjointSets {
  const { couplings, columns, productIncidence } = problem;
  const parts = new DisjointSets(problem.variableCount + problem.rowCount);
  for (const j of differing) {
    for (let k = couplings.start[j]; k < couplings.start[j + 1]; k++)
      if (differs(couplings.index[k])) parts.join(j, couplings.index[k]);
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++)
      parts.join(j, problem.variableCount + columns.index[k]);
    for (let k = productIncidence.start[j]; k < productIncidence.start[j + 1]; k++)
      parts.join(j, problem.variableCount + productIncidence.row[k]);
  }
  return parts;
}

/**
 * Partition crossover. Where two feasible points differ in parts that share no row and no product, each part can be
 * taken from either. Returns `base` with every part that is cheaper in `other`, or null if none is.
 */
export function crossover(problem: IndexedProblem, base: Float64Array, other: Float64Array): Float64Array | null {
  const { couplings, squares } = problem;
  const differs = (j: number): boolean => base[j] !== other[j];
  const differing = variablesWhere(problem, differs);
  const parts = differingParts(problem, differing, differs);
  const gradient = new Float64Array(base.length);
  objectiveGradient(problem, base, gradient);
  const change = new Float64Array(problem.variableCount + problem.rowCount);
  for (const j of differing) {
    const step = other[j] - base[j];
    let cross = 0;
    for (let k = couplings.start[j]; k < couplings.start[j + 1]; k++) {
      cross += couplings.value[k] * (other[couplings.index[k]] - base[couplings.index[k]]);
    }
    change[parts.find(j)] += step * (gradient[j] + step * squares[j] + cross / 2);
  }
  // Ties are taken too: they carry the incumbent along a plateau.
  const taken = differing.filter((j) => change[parts.find(j)] <= 0);
  if (taken.length === 0) return null;
  const child = base.slice();
  for (const j of taken) child[j] = other[j];
  return child;
}

/** With binaries alone and no rows, the complement of a point is a point too; in a cut, an equally good one. */
export function hasComplements(problem: IndexedProblem): boolean {
  return problem.rowCount === 0 && problem.integer.every((_, j) => isBinary(problem, j));
}
