import type { Network } from '../constraints/network';
import { ROW, Row } from '../constraints/row-store';
import { grown, type Literal, PairStack } from '../literals';
import { Cause, ENTRY, ENTRY_BITS, Entry, type Trail } from '../trail';
import type { Activities } from './activities';

const enum Mark {
  None,
  InNogood,
  Redundant,
  Necessary,
}
/** Minimisation looks no deeper than this, and into no row with more terms. */
const MAX_DEPTH = 30;
const MAX_ROW_LENGTH = 100;

/**
 * Conflict analysis to the first unique implication point, with recursive minimisation (Sörensson and Biere, 2009).
 * It works on bounds: the nogood holds, for each entry of the trail, the weakest bound that its uses need.
 */
export class ConflictAnalysis {
  /** The learnt clause. Its first literal is asserted, and its second is of `backjumpLevel`. */
  readonly clause = new PairStack();
  backjumpLevel = 0;
  glue = 0;
  private readonly trail: Trail;
  private readonly reason = new PairStack();
  /** Pairs (position, level) of the nogood's entries below the conflict's level. */
  private readonly earlier = new PairStack();
  /** Pairs (position, 0) of all marked entries. */
  private readonly marked = new PairStack();
  private needed = new Int32Array(0);
  private levelStamps = new Int32Array(0);
  private viewStamps = new Int32Array(0);
  private stamp = 0;

  constructor(
    private readonly network: Network,
    private readonly activities: Activities,
  ) {
    this.trail = network.trail;
  }

  /** The deepest level among the conflict's literals. */
  conflictLevel(): number {
    const { trail } = this;
    const { items, size } = trail.conflict;
    let level = 0;
    for (let k = 0; k < size; k += 2) {
      if (items[k + 1] <= trail.root[items[k]]) continue;
      level = Math.max(level, trail.entries[trail.positionOf(items[k], items[k + 1]) + Entry.Level]);
    }
    return level;
  }

  /** Learns a clause from the trail's conflict, whose deepest level is given. */
  learn(level: number, now: number): void {
    const { trail, network, reason } = this;
    const { entries, marks } = trail;
    this.prepare();
    let open = this.absorb(trail.conflict, level);
    let at = level < trail.level ? trail.levelStart[level] : trail.end;
    for (;;) {
      do at -= ENTRY;
      while (marks[at >> ENTRY_BITS] === Mark.None);
      if (--open === 0) break;
      if (entries[at + Entry.Cause] === Cause.Clause) network.clauses.noteUse(entries[at + Entry.Data], now);
      reason.size = 0;
      network.explain(at, this.needed[at >> ENTRY_BITS], reason);
      open += this.absorb(reason, level);
    }
    this.minimise();
    this.writeClause(at);
    this.unmark();
  }

  /** The decisions from which the trail's conflict follows. */
  decisionsBehindConflict(): Literal[] {
    const { trail, reason } = this;
    const decisions: Literal[] = [];
    this.prepare();
    this.absorb(trail.conflict, 0);
    for (let at = trail.end - ENTRY; at >= 0; at -= ENTRY) {
      if (trail.marks[at >> ENTRY_BITS] === Mark.None) continue;
      if (trail.entries[at + Entry.Cause] === Cause.Decision) {
        decisions.push([trail.entries[at + Entry.View], this.needed[at >> ENTRY_BITS]]);
        continue;
      }
      reason.size = 0;
      this.network.explain(at, this.needed[at >> ENTRY_BITS], reason);
      this.absorb(reason, 0);
    }
    this.unmark();
    return decisions;
  }

  private prepare(): void {
    const { marks, level, lower } = this.trail;
    if (this.needed.length < marks.length) this.needed = grown(this.needed, marks.length);
    if (this.levelStamps.length <= level) this.levelStamps = grown(this.levelStamps, level + 1);
    if (this.viewStamps.length < lower.length) this.viewStamps = grown(this.viewStamps, lower.length);
    this.earlier.size = 0;
  }

  private unmark(): void {
    const { marked, trail } = this;
    for (let k = 0; k < marked.size; k += 2) trail.marks[marked.items[k] >> ENTRY_BITS] = Mark.None;
    marked.size = 0;
  }

  /** Takes literals into the nogood, and counts the new ones of the conflict's level. */
  private absorb({ items, size }: PairStack, conflictLevel: number): number {
    const { trail, needed } = this;
    const { entries, marks, root } = trail;
    let opened = 0;
    trail.operations += 4 * size;
    for (let k = 0; k < size; k += 2) {
      const view = items[k];
      const bound = items[k + 1];
      if (bound <= root[view]) continue;
      const at = trail.positionOf(view, bound);
      const index = at >> ENTRY_BITS;
      if (marks[index] !== Mark.None) {
        if (bound > needed[index]) needed[index] = bound;
        continue;
      }
      marks[index] = Mark.InNogood;
      needed[index] = bound;
      this.marked.push(at, 0);
      this.activities.bump(view >> 1);
      if (entries[at + Entry.Level] === conflictLevel) opened++;
      else this.earlier.push(at, entries[at + Entry.Level]);
    }
    return opened;
  }

  private minimise(): void {
    const { earlier, levelStamps } = this;
    const { items } = earlier;
    this.stamp++;
    for (let k = 0; k < earlier.size; k += 2) levelStamps[items[k + 1]] = this.stamp;
    let kept = 0;
    for (let k = 0; k < earlier.size; k += 2) {
      if (this.followsFromNogood(items[k], this.needed[items[k] >> ENTRY_BITS], 0)) continue;
      items[kept++] = items[k];
      items[kept++] = items[k + 1];
    }
    earlier.size = kept;
  }

  /** Whether the nogood's earlier literals imply that an entry's view is at least `bound`. */
  private followsFromNogood(position: number, bound: number, depth: number): boolean {
    const { trail, reason } = this;
    const { entries, marks, root } = trail;
    const cause = entries[position + Entry.Cause];
    if (cause === Cause.Decision || depth > MAX_DEPTH) return false;
    if (cause === Cause.Row && this.isLongRow(entries[position + Entry.Data])) return false;
    const start = reason.size;
    this.network.explain(position, bound, reason);
    const end = reason.size;
    trail.operations += 2 * (end - start) + 8;
    let follows = true;
    for (let k = start; k < end && follows; k += 2) {
      const view = reason.items[k];
      const wanted = reason.items[k + 1];
      if (wanted <= root[view]) continue;
      const at = trail.positionOf(view, wanted);
      const index = at >> ENTRY_BITS;
      if (marks[index] === Mark.None) {
        const isRedundant =
          this.levelStamps[entries[at + Entry.Level]] === this.stamp &&
          this.followsFromNogood(at, entries[at + Entry.Bound], depth + 1);
        marks[index] = isRedundant ? Mark.Redundant : Mark.Necessary;
        this.marked.push(at, 0);
      }
      follows = marks[index] === Mark.Redundant || (marks[index] === Mark.InNogood && this.needed[index] >= wanted);
    }
    reason.size = start;
    return follows;
  }

  private isLongRow(row: number): boolean {
    const { rows } = this.network.rows.store;
    return rows[ROW * row + Row.End] - rows[ROW * row + Row.Start] > 2 * MAX_ROW_LENGTH;
  }

  /** Negates the nogood. Of several bounds on one view, the latest implies the others, and alone is kept. */
  private writeClause(implicationPoint: number): void {
    const { clause, earlier, needed, levelStamps, viewStamps } = this;
    const { entries } = this.trail;
    const asserted = entries[implicationPoint + Entry.View];
    viewStamps[asserted] = implicationPoint + 1;
    for (let k = 0; k < earlier.size; k += 2) {
      const view = entries[earlier.items[k] + Entry.View];
      viewStamps[view] = Math.max(viewStamps[view], earlier.items[k] + 1);
    }
    clause.size = this.backjumpLevel = 0;
    clause.push(asserted ^ 1, 1 - needed[implicationPoint >> ENTRY_BITS]);
    this.glue = 1;
    this.stamp++;
    for (let k = 0; k < earlier.size; k += 2) {
      const at = earlier.items[k];
      const level = earlier.items[k + 1];
      const view = entries[at + Entry.View];
      if (viewStamps[view] !== at + 1) continue;
      viewStamps[view] = 0;
      if (levelStamps[level] !== this.stamp) this.glue++;
      levelStamps[level] = this.stamp;
      if (level > this.backjumpLevel && clause.size > 2) {
        clause.push(clause.items[2], clause.items[3]);
        clause.items[2] = view ^ 1;
        clause.items[3] = 1 - needed[at >> ENTRY_BITS];
      } else clause.push(view ^ 1, 1 - needed[at >> ENTRY_BITS]);
      this.backjumpLevel = Math.max(this.backjumpLevel, level);
    }
    viewStamps[asserted] = 0;
  }
}
