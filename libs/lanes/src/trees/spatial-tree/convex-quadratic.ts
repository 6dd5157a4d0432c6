import { isConvex } from '@nint/lp';
import { Formula, OBJECTIVE, Op, type Problem, ProblemBuilder, visitTerms } from '@nint/model';
import { Curvature } from '@nint/numerics';

/**
 * The products of a row as one formula, if together they have the curvature that is needed. Squares alone are better
 * cut one by one, and give null.
 */
export function convexQuadratic(problem: Problem, row: number, needed: Curvature): Formula | null {
  const { products, rowProducts } = problem;
  const count = row === OBJECTIVE ? products.value.length : rowProducts.start[row + 1] - rowProducts.start[row];
  if (count < 3 || (needed !== Curvature.Convex && needed !== Curvature.Concave)) return null;
  const [form, formula, places] = [new ProblemBuilder(), new Formula(), new Map<number, number>()];
  const placeOf = (j: number): number => places.get(j) ?? (places.set(j, form.addVariable()).get(j) as number);
  let hasPairs = false;
  formula.pushConstant(0);
  visitTerms(problem, row, {
    linear: () => undefined,
    expression: () => undefined,
    product: (a, b, c) => {
      hasPairs ||= a !== b;
      form.addProduct(OBJECTIVE, placeOf(a), placeOf(b), c);
      formula.pushConstant(c).pushVariable(a).pushVariable(b).apply(Op.Multiply).apply(Op.Multiply).apply(Op.Add);
    },
  });
  return hasPairs && isConvex(form.build(needed === Curvature.Concave)) ? formula : null;
}
