import { grown, PairStack } from './literals';

/** The fields of an entry. An entry's position is its offset in `Trail.entries`, a multiple of `ENTRY`. */
export const enum Entry {
  View,
  Bound,
  OldBound,
  /** The position of the view's entry before this one, or −1. */
  Previous,
  Level,
  Cause,
  Data,
  Extra,
}
export const ENTRY_BITS = 3;
export const ENTRY = 1 << ENTRY_BITS;

/** Why a bound holds, and so what an entry's `Data` and `Extra` mean. */
export const enum Cause {
  Decision,
  /** One literal: its view and its bound. */
  Literal,
  /** A clause's place. */
  Clause,
  /** A row, and how often in a row this level has raised the view by rows. */
  Row,
  /** The start and the end of a stored reason. */
  Stored,
  /** A propagator's own note, and the propagator's number. */
  Lazy,
}

/** The bounds of all views, and each change since the root, in order and with its cause. */
export class Trail {
  lower = new Int32Array(0);
  /** The bounds that hold with no decision. */
  root = new Int32Array(0);
  /** The position of each view's latest entry, or −1. */
  latest = new Int32Array(0);
  entries = new Int32Array(64 * ENTRY);
  /** Conflict analysis marks entries here, by position / ENTRY. Explanations prefer the marked, which cost nothing. */
  marks = new Uint8Array(64);
  /** The position after the last entry. */
  end = 0;
  level = 0;
  /** Level k + 1 begins at `levelStart[k]`. */
  levelStart = new Int32Array(64);
  /** After a failure: true literals that cannot all hold. */
  readonly conflict = new PairStack();
  /** Matrix entries, watches and literals visited so far. */
  operations = 0;

  reserve(views: number): void {
    this.lower = grown(this.lower, views);
    this.root = grown(this.root, views);
    this.latest = grown(this.latest, views);
  }

  /** Raises a bound. The literal must be neither true nor false. */
  push(view: number, bound: number, cause: Cause, data: number, extra: number): void {
    const at = this.end;
    if (at === this.entries.length) {
      this.entries = grown(this.entries, 0);
      this.marks = grown(this.marks, 0);
    }
    const { entries } = this;
    entries[at + Entry.View] = view;
    entries[at + Entry.Bound] = bound;
    entries[at + Entry.OldBound] = this.lower[view];
    entries[at + Entry.Previous] = this.latest[view];
    entries[at + Entry.Level] = this.level;
    entries[at + Entry.Cause] = cause;
    entries[at + Entry.Data] = data;
    entries[at + Entry.Extra] = extra;
    this.lower[view] = bound;
    this.latest[view] = at;
    if (this.level === 0) this.root[view] = bound;
    this.end = at + ENTRY;
  }

  /** Makes a literal true because of one other. Returns false, with the conflict, if it is false. */
  implyBy(view: number, bound: number, causeView: number, causeBound: number): boolean {
    if (bound + this.lower[view ^ 1] <= 0) {
      this.push(view, bound, Cause.Literal, causeView, causeBound);
      return true;
    }
    this.conflict.size = 0;
    this.conflict.push(causeView, causeBound);
    this.conflict.push(view ^ 1, 1 - bound);
    return false;
  }

  openLevel(): void {
    if (this.level === this.levelStart.length) this.levelStart = grown(this.levelStart, 0);
    this.levelStart[this.level++] = this.end;
  }

  undoTo(level: number): void {
    const { entries, lower, latest } = this;
    const start = this.levelStart[level];
    for (let at = this.end - ENTRY; at >= start; at -= ENTRY) {
      const view = entries[at + Entry.View];
      lower[view] = entries[at + Entry.OldBound];
      latest[view] = entries[at + Entry.Previous];
    }
    this.end = start;
    this.level = level;
  }

  /** Drops the root's entries once they are propagated: nothing ever asks for their causes. */
  forgetRoot(): void {
    for (let at = 0; at < this.end; at += ENTRY) this.latest[this.entries[at + Entry.View]] = -1;
    this.end = 0;
  }

  /** The entry that made a literal true. The literal must be true, and not at the root. */
  positionOf(view: number, bound: number): number {
    const { entries } = this;
    let at = this.latest[view];
    while (entries[at + Entry.OldBound] >= bound) at = entries[at + Entry.Previous];
    return at;
  }

  /** The view's last entry before a position, or −1. */
  entryBefore(view: number, position: number): number {
    let at = this.latest[view];
    while (at >= position) at = this.entries[at + Entry.Previous];
    return at;
  }

  lowerBefore(view: number, position: number): number {
    const at = this.entryBefore(view, position);
    return at < 0 ? this.root[view] : this.entries[at + Entry.Bound];
  }
}
