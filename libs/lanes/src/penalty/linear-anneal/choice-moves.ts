import type { ChoiceTable, Random } from '@nint/numerics';
import type { CompoundMove } from '../moves/compound-move';

/** In a table that is no assignment, this share of the proposals are exchanges and the rest swaps. */
const EXCHANGE_SHARE = 0.3;

/** Moves that keep one-hot rows satisfied: a swap inside one row, and an exchange of slots between two. */
export class ChoiceMoves {
  /** For each variable, its table or −1, and its group and slot there. */
  private readonly tableOf: Int32Array;
  private readonly groupOf: Int32Array;
  private readonly slotOf: Int32Array;
  /** For each table and group, the slot last seen chosen. */
  private readonly chosen: Int32Array[];

  constructor(
    private readonly tables: readonly ChoiceTable[],
    private readonly x: Float64Array,
    private readonly random: Random,
  ) {
    this.tableOf = new Int32Array(x.length).fill(-1);
    this.groupOf = new Int32Array(x.length);
    this.slotOf = new Int32Array(x.length);
    this.chosen = tables.map(({ groups }) => new Int32Array(groups));
    tables.forEach(({ cells, slots }, table) =>
      cells.forEach((j, cell) => {
        if (j < 0) return;
        this.tableOf[j] = table;
        this.groupOf[j] = Math.floor(cell / slots);
        this.slotOf[j] = cell % slots;
      }),
    );
  }

  /** Sets x to a random choice in every group. A hole in an assignment leaves its group empty. */
  chooseAtRandom(): void {
    const { x, random } = this;
    for (const { cells, groups, slots, permutation } of this.tables) {
      for (const j of cells) if (j >= 0) x[j] = 0;
      const order = random.shuffle(new Int32Array(slots).map((_, slot) => slot));
      for (let group = 0; group < groups; group++) {
        const j = cells[group * slots + (permutation ? order[group] : random.below(slots))];
        if (j >= 0) x[j] = 1;
      }
    }
  }

  /** Proposes a move in the variable's group. Returns false if it has none, or if its row is not satisfied. */
  propose(variable: number, move: Pick<CompoundMove, 'add'>): boolean {
    const table = this.tableOf[variable];
    if (table < 0) return false;
    const { cells, groups, slots, permutation } = this.tables[table];
    const group = this.groupOf[variable];
    const slot = this.slotChosenBy(table, group);
    if (slot < 0) return false;

    let wanted = this.slotOf[variable];
    if (groups > 1 && (permutation || this.random.next() < EXCHANGE_SHARE)) {
      let other = this.random.below(groups - 1);
      if (other >= group) other++;
      wanted = this.slotChosenBy(table, other);
      if (wanted < 0 || cells[other * slots + slot] < 0 || cells[group * slots + wanted] < 0) return false;
      if (wanted !== slot) {
        move.add(cells[other * slots + wanted], -1);
        move.add(cells[other * slots + slot], 1);
      } else if (permutation) return false;
    }
    if (wanted === slot) wanted = (slot + 1 + this.random.below(slots - 1)) % slots;
    move.add(cells[group * slots + slot], -1);
    move.add(cells[group * slots + wanted], 1);
    return true;
  }

  private slotChosenBy(table: number, group: number): number {
    const { cells, slots } = this.tables[table];
    const chosen = this.chosen[table];
    const first = group * slots;
    const remembered = cells[first + chosen[group]];
    if (remembered >= 0 && this.x[remembered] === 1) return chosen[group];
    for (let slot = 0; slot < slots; slot++) {
      if (cells[first + slot] >= 0 && this.x[cells[first + slot]] === 1) return (chosen[group] = slot);
    }
    return -1;
  }
}
