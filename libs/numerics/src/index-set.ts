/** A set of numbers below a limit, with constant-time changes. Its members are `items[0]` to `items[size - 1]`. */
export class IndexSet {
  size = 0;
  readonly items: Int32Array;
  private readonly position: Int32Array;

  constructor(limit: number) {
    this.items = new Int32Array(limit);
    this.position = new Int32Array(limit).fill(-1);
  }

  has(item: number): boolean {
    return this.position[item] >= 0;
  }

  add(item: number): void {
    if (this.position[item] >= 0) return;
    this.position[item] = this.size;
    this.items[this.size++] = item;
  }

  delete(item: number): void {
    const at = this.position[item];
    if (at < 0) return;
    const last = this.items[--this.size];
    this.items[at] = last;
    this.position[last] = at;
    this.position[item] = -1;
  }

  include(item: number, wanted: boolean): void {
    if (wanted) this.add(item);
    else this.delete(item);
  }

  clear(): void {
    while (this.size > 0) this.position[this.items[--this.size]] = -1;
  }
}
