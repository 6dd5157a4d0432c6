// Clique merging. A packing row is extended by literals that conflict with all of its own, and the packing rows that
// it then contains are dropped. The LP gets tighter and smaller. A literal that extends a partitioning row is false.
import { lineLength } from '@nint/model';
import { type CliqueTable, cliquesOf } from '../clique-table';
import type { SweepReduction } from '../linear/reduction';
import type { WorkingProblem } from '../linear/working-problem';

/** The sweep gives up after this share of its work without a success. */
const PATIENCE = 0.25;

class CliqueMerger {
  readonly table: CliqueTable;
  /** By literal and by clique: the last stamp that it was marked with. */
  private readonly literalMark: Int32Array;
  private readonly cliqueMark: Int32Array;
  private readonly hits: Int32Array;
  /** Cliques whose rows have been extended, and so must stay. */
  private readonly isExtended: Uint8Array;
  private readonly candidates: Int32Array;
  private candidateCount = 0;
  private stamp = 0;

  constructor(private readonly work: WorkingProblem) {
    const { variableCount, rowCount, lower, upper, integer } = work;
    const sideOf = (half: number): number => work.side[half] + work.sideError[half];
    this.table = cliquesOf({ variableCount, rowCount, lower, upper, integer, rows: work.snapshot().rows, sideOf });
    this.literalMark = new Int32Array(2 * variableCount);
    this.candidates = new Int32Array(2 * variableCount);
    this.cliqueMark = new Int32Array(this.table.source.length);
    this.hits = new Int32Array(this.table.source.length);
    this.isExtended = new Uint8Array(this.table.source.length);
    work.operations += 3 * work.matrix.size;
  }

  /** Says whether it changed the problem. */
  extend(clique: number): boolean {
    const { work, candidates } = this;
    const { literals, source } = this.table;
    const half = source[clique];
    if (half < 0 || work.side[half] === Infinity) return false;
    const own = literals.index.subarray(literals.start[clique], literals.start[clique + 1]);
    this.findCommonNeighbours(own);
    if (this.candidateCount === 0) return false;
    if (work.side[half ^ 1] < Infinity) return work.isEquation(half >> 1) && this.falsifyCandidates(half, own);

    const added: number[] = [];
    while (this.candidateCount > 0) {
      const literal = candidates[--this.candidateCount];
      added.push(literal);
      this.keepNeighboursOf(literal);
    }
    const members = [...own, ...added];
    const contained = this.containedCliques(members, clique);
    const saved = contained.reduce((sum, other) => sum + lineLength(literals, other), 0);
    if (saved < added.length) return false;
    for (const other of contained) work.removeRow(source[other] >> 1);
    this.rewrite(half >> 1, members);
    this.isExtended[clique] = 1;
    return true;
  }

  /** One of the row's own literals is true, if it has no slack when none is. */
  private falsifyCandidates(half: number, own: Int32Array): boolean {
    const { work } = this;
    work.measure(half >> 1);
    if (work.slack(half) <= work.slackError(half) + work.tolerance[half >> 1]) return false;
    if (!own.every((literal) => work.isActive(literal >> 1))) return false;
    for (const literal of this.candidates.subarray(0, this.candidateCount))
      if (work.isActive(literal >> 1)) work.fix(literal >> 1, literal & 1);
    return true;
  }

  /** The candidates become the literals of other variables that conflict with all of these. */
  private findCommonNeighbours(own: Int32Array): void {
    const { literalMark, candidates, work } = this;
    const { literals, cliques } = this.table;
    const stamp = ++this.stamp;
    let rarest = own[0];
    for (const literal of own) {
      literalMark[literal] = literalMark[literal ^ 1] = stamp;
      if (lineLength(cliques, literal) < lineLength(cliques, rarest)) rarest = literal;
    }
    work.operations += own.length;
    this.candidateCount = 0;
    if (lineLength(cliques, rarest) === 1) return;
    for (let at = cliques.start[rarest]; at < cliques.start[rarest + 1]; at++) {
      const clique = cliques.index[at];
      work.operations += lineLength(literals, clique);
      for (let k = literals.start[clique]; k < literals.start[clique + 1]; k++) {
        const literal = literals.index[k];
        if (literalMark[literal] === stamp || !work.isActive(literal >> 1)) continue;
        literalMark[literal] = literalMark[literal ^ 1] = stamp;
        candidates[this.candidateCount++] = literal;
      }
    }
    for (let k = own.length - 1; k >= 0 && this.candidateCount > 0; k--)
      if (own[k] !== rarest) this.keepNeighboursOf(own[k]);
  }

  private keepNeighboursOf(literal: number): void {
    const { cliqueMark, candidates } = this;
    const { start, index } = this.table.cliques;
    const stamp = ++this.stamp;
    let operations = start[literal + 1] - start[literal];
    for (let at = start[literal]; at < start[literal + 1]; at++) cliqueMark[index[at]] = stamp;
    let kept = 0;
    for (let k = 0; k < this.candidateCount; k++) {
      const candidate = candidates[k];
      let at = start[candidate];
      while (at < start[candidate + 1] && cliqueMark[index[at]] !== stamp) at++;
      if (at < start[candidate + 1]) candidates[kept++] = candidate;
      operations += 2 + at - start[candidate];
    }
    this.candidateCount = kept;
    this.work.operations += operations >> 1;
  }

  /** The other packing rows that these literals contain. */
  private containedCliques(members: readonly number[], except: number): number[] {
    const { cliqueMark, hits, work } = this;
    const { literals, cliques, source } = this.table;
    const stamp = ++this.stamp;
    const contained: number[] = [];
    for (const literal of members) {
      work.operations += lineLength(cliques, literal);
      for (let at = cliques.start[literal]; at < cliques.start[literal + 1]; at++) {
        const clique = cliques.index[at];
        hits[clique] = cliqueMark[clique] === stamp ? hits[clique] + 1 : 1;
        cliqueMark[clique] = stamp;
        const half = source[clique];
        if (hits[clique] < lineLength(literals, clique) || half < 0 || clique === except || this.isExtended[clique])
          continue;
        if (work.side[half] < Infinity && work.side[half ^ 1] === Infinity) contained.push(clique);
      }
    }
    return contained;
  }

  private rewrite(row: number, members: readonly number[]): void {
    const { work } = this;
    work.removeRow(row);
    work.side[2 * row] = 1;
    work.sideError[2 * row] = work.sideError[2 * row + 1] = 0;
    for (const literal of members) {
      work.matrix.insert(row, literal >> 1, literal & 1 ? -1 : 1);
      work.side[2 * row] -= literal & 1;
    }
    work.touchRow(row);
    work.operations += 4 * members.length;
  }
}

export const cliqueMerging: SweepReduction = {
  name: 'clique-merging',
  scope: 'problem',
  share: 0.2,
  apply(work, limit) {
    const merger = new CliqueMerger(work);
    const patience = PATIENCE * (limit - work.operations);
    const count = merger.table.source.length;
    for (
      let clique = 0, end = work.operations + patience;
      clique < count && work.operations < Math.min(limit, end);
      clique++
    )
      if (merger.extend(clique)) end = work.operations + patience;
  },
};
