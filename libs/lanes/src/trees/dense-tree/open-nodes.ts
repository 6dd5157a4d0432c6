/** A box in a search tree: its parent's, with one variable narrowed. */
export interface Node {
  readonly parent: Node | null;
  readonly variable: number;
  readonly lower: number;
  readonly upper: number;
  /** The parent's objective, and how far the branch moves the variable from its value there. */
  readonly parentObjective: number;
  readonly step: number;
  readonly bound: number;
  /** A guess at the best solution inside. */
  readonly estimate: number;
}

/** A binary heap of nodes, the least estimate first. */
export class OpenNodes {
  private readonly nodes: Node[] = [];

  push(node: Node): void {
    const { nodes } = this;
    let at = nodes.length;
    for (; at > 0 && nodes[(at - 1) >> 1].estimate > node.estimate; at = (at - 1) >> 1)
      nodes[at] = nodes[(at - 1) >> 1];
    nodes[at] = node;
  }

  /** There must be one. */
  pop(): Node {
    const { nodes } = this;
    const first = nodes[0];
    const last = nodes[nodes.length - 1];
    if (--nodes.length === 0) return first;
    let at = 0;
    for (let child = 1; child < nodes.length; at = child, child = 2 * at + 1) {
      if (child + 1 < nodes.length && nodes[child + 1].estimate < nodes[child].estimate) child++;
      if (nodes[child].estimate >= last.estimate) break;
      nodes[at] = nodes[child];
    }
    nodes[at] = last;
    return first;
  }

  get size(): number {
    return this.nodes.length;
  }
}
