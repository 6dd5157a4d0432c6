import { grown } from './literals';

const FIRST_RECORDS = 2;

/** A list of records of `width` integers for each view, all in one array. A full list moves to the array's end. */
export class ViewLists {
  /** View v's records lie from `spans[2v]` up to `spans[2v + 1]`. */
  spans = new Int32Array(0);
  items = new Int32Array(256);
  private limits = new Int32Array(0);
  private used = 0;

  constructor(private readonly width: number) {}

  reserve(views: number): void {
    this.spans = grown(this.spans, 2 * views);
    this.limits = grown(this.limits, views);
  }

  /** Adds a record, and returns its place in `items`, which may be a new array afterwards. */
  append(view: number): number {
    if (this.spans[2 * view + 1] === this.limits[view]) this.relocate(view);
    const place = this.spans[2 * view + 1];
    this.spans[2 * view + 1] = place + this.width;
    return place;
  }

  /** Empties every list, and leaves each its room. */
  clear(): void {
    const { spans } = this;
    for (let at = 0; at < spans.length; at += 2) spans[at + 1] = spans[at];
  }

  private relocate(view: number): void {
    const { spans, used } = this;
    const start = spans[2 * view];
    const length = spans[2 * view + 1] - start;
    const room = Math.max(2 * length, FIRST_RECORDS * this.width);
    if (used + room > this.items.length) this.items = grown(this.items, used + room);
    const { items } = this;
    for (let k = 0; k < length; k++) items[used + k] = items[start + k];
    spans[2 * view] = used;
    spans[2 * view + 1] = used + length;
    this.used = this.limits[view] = used + room;
  }
}
