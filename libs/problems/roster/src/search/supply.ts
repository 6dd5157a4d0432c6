import type { SearchState } from './search-state';

/** People work on about this share of their days. */
const WORKING_SHARE = 0.6;

/** For each coupling row, how many of the employees who have no line yet may be expected to fill it, if each picks at random. */
export class Supply {
  private readonly expected: Float64Array;

  constructor(private readonly state: SearchState) {
    this.expected = new Float64Array(state.coupling.rows.length);
    for (const employee of state.spaces.keys()) this.add(employee, 1);
  }

  withdraw(employee: number): void {
    this.add(employee, -1);
  }

  /** The part of a shortage's cost that the next employee should feel: all of it, where nobody else will come. */
  urgency(row: number, level: number): number {
    let shortage = 0;
    for (const { side, limit } of this.state.coupling.rows[row].limits)
      if (side === 'least') shortage = Math.max(shortage, limit - level);
    return shortage > 0 ? shortage / (shortage + Math.max(0, this.expected[row])) : 1;
  }

  private add(employee: number, sign: 1 | -1): void {
    const { cellCost, choices } = this.state.spaces[employee];
    const { start, row } = this.state.coupling.incidences[employee];
    for (let off = 0; off < cellCost.length; off += choices) {
      let open = 0;
      for (let cell = off + 1; cell < off + choices; cell++) open += Number(cellCost[cell] < Infinity);
      for (let cell = off + 1; cell < off + choices; cell++) {
        if (cellCost[cell] === Infinity) continue;
        for (let k = start[cell]; k < start[cell + 1]; k++) this.expected[row[k]] += (sign * WORKING_SHARE) / open;
      }
    }
  }
}
