import type { Reduction } from '../linear/reduction';
import { boundTightening } from './bound-tightening';
import { cliqueMerging } from './clique-merging';
import { coefficientTightening } from './coefficient-tightening';
import { dominatedColumns } from './dominated-columns';
import { dominatedRows } from './dominated-rows';
import { doubletonEquations } from './doubleton-equations';
import { dualFixing } from './dual-fixing';
import { dualSubstitution } from './dual-substitution';
import { impliedFreeColumns } from './implied-free-columns';
import { impliedIntegers } from './implied-integers';
import { integerRows } from './integer-rows';
import { parallelColumns } from './parallel-columns';
import { parallelRows } from './parallel-rows';
import { probing } from './probing';
import { redundantRows } from './redundant-rows';
import { singletonColumns } from './singleton-columns';
import { twoValuedIntegers } from './two-valued-integers';

/** Within each scope, in the order in which they are tried: the cheap ones first. */
export const REDUCTIONS: readonly Reduction[] = [
  redundantRows,
  integerRows,
  boundTightening,
  coefficientTightening,
  doubletonEquations,
  dualFixing,
  singletonColumns,
  dualSubstitution,
  impliedFreeColumns,
  twoValuedIntegers,
  parallelRows,
  parallelColumns,
  impliedIntegers,
  dominatedColumns,
  dominatedRows,
  cliqueMerging,
  probing,
];

/** Those that look at one row or column at a time, and cost a few passes over the problem in all. */
export const LINE_REDUCTIONS: readonly Reduction[] = REDUCTIONS.filter(({ scope }) => scope !== 'problem');
