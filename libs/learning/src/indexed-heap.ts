import { grown } from './literals';

/** A binary heap of small numbers, the one with the greatest key first. A key stays when its item leaves the heap. */
export class IndexedHeap {
  size = 0;
  protected keys = new Float64Array(0);
  private heap = new Int32Array(0);
  /** An item's place in the heap plus one, or 0 if it is not there. */
  private places = new Int32Array(0);

  reserve(items: number): void {
    if (items <= this.keys.length) return;
    this.keys = grown(this.keys, items);
    this.heap = grown(this.heap, items);
    this.places = grown(this.places, items);
  }

  get top(): number {
    return this.heap[0];
  }

  insert(item: number): void {
    if (this.places[item] === 0) this.siftUp(item, this.size++);
  }

  /** Puts an item in with this key, or leaves it with the greater of its two keys. */
  offer(item: number, key: number): void {
    const place = this.places[item];
    if (place > 0 && this.keys[item] >= key) return;
    this.keys[item] = key;
    this.siftUp(item, place > 0 ? place - 1 : this.size++);
  }

  pop(): number {
    const item = this.heap[0];
    this.places[item] = 0;
    if (--this.size > 0) this.siftDown(this.heap[this.size], 0);
    return item;
  }

  clear(): void {
    while (this.size > 0) this.places[this.heap[--this.size]] = 0;
  }

  protected setKey(item: number, key: number): void {
    const isRise = key > this.keys[item];
    this.keys[item] = key;
    if (this.places[item] === 0) return;
    if (isRise) this.siftUp(item, this.places[item] - 1);
    else this.siftDown(item, this.places[item] - 1);
  }

  private siftUp(item: number, from: number): void {
    const { heap, places, keys } = this;
    const key = keys[item];
    let at = from;
    while (at > 0) {
      const parent = heap[(at - 1) >> 1];
      if (keys[parent] >= key) break;
      heap[at] = parent;
      places[parent] = at + 1;
      at = (at - 1) >> 1;
    }
    heap[at] = item;
    places[item] = at + 1;
  }

  private siftDown(item: number, from: number): void {
    const { heap, places, keys, size } = this;
    const key = keys[item];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[heap[child + 1]] > keys[heap[child]]) child++;
      if (keys[heap[child]] <= key) break;
      heap[at] = heap[child];
      places[heap[at]] = at + 1;
      at = child;
    }
    heap[at] = item;
    places[item] = at + 1;
  }
}
