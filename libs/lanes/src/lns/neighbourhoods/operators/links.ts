import { lineLength } from '@nint/model';
import { wayOf } from '../centre';
import type { Surroundings } from './operator';
import type { Links } from './patch';

/** A variable that is no decision is taken to move by a share of its range in this range. */
const DEPENDENT_STEP = [0.003, 0.5] as const;
/** What a move merely allows is followed this much later than what it forces. */
const OPTIONAL_DELAY = 30;
const TIGHT = 1e-6;

/** The constraint graph: a link is a row, or after the rows the partners of a variable in the objective's products. */
export function constraintGraph({ space }: Surroundings): Links {
  const { rowCount, rows, columns, couplings, productIncidence, rowProducts } = space.context.problem;
  const lengthOf = (row: number): number => lineLength(rows, row) + lineLength(rowProducts, row);
  return {
    around(j, _, visit) {
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++)
        visit(columns.index[k], lengthOf(columns.index[k]), 1);
      for (let k = productIncidence.start[j]; k < productIncidence.start[j + 1]; k++)
        visit(productIncidence.row[k], lengthOf(productIncidence.row[k]), 1);
      visit(rowCount + j, lineLength(couplings, j), 1);
    },
    members(link, visit) {
      const { start, index } = link < rowCount ? rows : couplings;
      const line = link < rowCount ? link : link - rowCount;
      for (let k = start[line]; k < start[line + 1]; k++) visit(index[k], 1);
      if (link >= rowCount) return;
      for (let k = rowProducts.start[link]; k < rowProducts.start[link + 1]; k++) {
        visit(rowProducts.first[k], 1);
        visit(rowProducts.second[k], 1);
      }
    },
  };
}

/**
 * The rows that are tight at the centre, followed as an ejection chain follows them. A move that a row blocks leads to
 * the variables that could make room for it, and a move that loosens a row leads to those that could use the room.
 * Link 2w holds the variables that can move a row in way w, and link 2w + 1 those of them that gain by it.
 */
export function tightRows({ space, centre }: Surroundings): Links {
  const { problem, scaling, random } = space.context;
  const { rows, columns, cost } = problem;
  const share = random.scaleBetween(...DEPENDENT_STEP);
  return {
    around(j, direction, visit) {
      const step = space.isDecision[j] ? 1 : share * (scaling.boxUpper[j] - scaling.boxLower[j]);
      for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
        const way = wayOf(columns.index[k], direction * columns.value[k]);
        const back = way ^ 1;
        const change = step * Math.abs(columns.value[k]) - TIGHT;
        if (centre.room(way) < change) visit(2 * back, centre.movers[back], 1);
        else if (centre.room(back) < change) {
          visit(2 * back + 1, centre.gainers[back], 1);
          visit(2 * back, centre.movers[back], OPTIONAL_DELAY);
        }
      }
    },
    members(link, visit) {
      const row = link >> 2;
      const sign = link & 2 ? -1 : 1;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
        const j = rows.index[k];
        const direction = rows.value[k] > 0 ? sign : -sign;
        if (centre.canMove(j, direction) && (!(link & 1) || direction * cost[j] < 0)) visit(j, direction);
      }
    },
  };
}
