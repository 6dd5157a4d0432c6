import type { PairStack } from '../literals';
import { Cause, ENTRY, Entry, Trail } from '../trail';
import { Clauses } from './clauses';
import { Implications } from './implications';
import { LinearRows } from './linear-rows';
import { Propagators } from './propagators';

/** All constraints over one trail: propagates them, the cheapest first, and explains what they inferred. */
export class Network {
  readonly trail = new Trail();
  readonly implications = new Implications(this.trail);
  readonly clauses = new Clauses(this.trail);
  readonly rows = new LinearRows(this.trail);
  readonly propagators = new Propagators(this.trail);
  /** Implications and clauses have seen the entries before this position. */
  private head = 0;

  reserve(views: number): void {
    for (const part of [this.trail, this.implications, this.clauses, this.rows, this.propagators]) part.reserve(views);
  }

  /** Runs to a fixed point. Returns false on a conflict, which is left in the trail. */
  propagate(): boolean {
    const { trail, implications, clauses, rows, propagators } = this;
    do {
      while (this.head < trail.end) {
        const { entries } = trail;
        const view = entries[this.head + Entry.View];
        const old = entries[this.head + Entry.OldBound];
        const bound = entries[this.head + Entry.Bound];
        this.head += ENTRY;
        trail.operations += 16;
        if (!implications.propagate(view, old, bound) || !clauses.propagate(view, old, bound)) return false;
      }
      if (!rows.propagate()) return false;
      if (this.head === trail.end && !propagators.propagate()) return false;
    } while (this.head < trail.end);
    if (trail.level === 0) this.forgetRoot();
    return true;
  }

  /** At a propagated root. The returned function restores it, from any later root. */
  checkpoint(): () => void {
    const { trail, rows, clauses, propagators } = this;
    const bounds = trail.root.slice();
    const restoreRows = rows.checkpoint();
    const { footprint } = clauses;
    return () => {
      this.forgetRoot();
      trail.lower.set(bounds);
      trail.root.set(bounds);
      restoreRows();
      clauses.deleteFrom(footprint);
      propagators.clearQueues();
    };
  }

  openLevel(): void {
    this.propagators.openLevel();
    this.trail.openLevel();
  }

  undoTo(level: number): void {
    this.rows.undoTo(level);
    this.trail.undoTo(level);
    this.propagators.undoTo(level);
    this.head = Math.min(this.head, this.trail.end);
  }

  /** Adds earlier literals which imply that an entry's view is at least `bound`. The entry must not be a decision. */
  explain(position: number, bound: number, reason: PairStack): void {
    const { entries } = this.trail;
    const view = entries[position + Entry.View];
    const data = entries[position + Entry.Data];
    const extra = entries[position + Entry.Extra];
    const cause = entries[position + Entry.Cause];
    if (cause === Cause.Literal) reason.push(data, extra);
    else if (cause === Cause.Clause) this.clauses.explain(data, view, reason);
    else if (cause === Cause.Row) this.rows.reasons.explain(data, view, bound, position, reason);
    else if (cause === Cause.Stored) this.propagators.explainStored(data, extra, reason);
    else this.propagators.explainLazy(extra, data, view, bound, position, reason);
  }

  private forgetRoot(): void {
    this.trail.forgetRoot();
    this.rows.forgetRoot();
    this.propagators.forgetRoot();
    this.head = 0;
  }
}
