/** Union-find over the numbers below a limit. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(limit: number) {
    this.parent = new Int32Array(limit).map((_, item) => item);
  }

  find(item: number): number {
    const { parent } = this;
    while (parent[item] !== item) {
      parent[item] = parent[parent[item]];
      item = parent[item];
    }
    return item;
  }

  join(a: number, b: number): void {
    this.parent[this.find(a)] = this.find(b);
  }
}
