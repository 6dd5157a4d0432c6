// A schedule as decisions: a list of the tasks that keeps the precedences, an option for each task, and a time before
// which it does not start. Each resource serves its tasks in the order of the list. Every edit can be taken back.
import { NONE, type Shop } from '../shop';
import { ResourceChains } from './resource-chains';

export class TaskList {
  readonly count: number;
  readonly chains: ResourceChains;
  readonly order: Int32Array;
  readonly rank: Int32Array;
  readonly option: Int32Array;
  readonly notBefore: Int32Array;
  /** The tasks whose times may be out of date. A task may stand here twice. */
  readonly touched: number[] = [];
  /** For each edit: the task, and its rank, option and earliest start before it. */
  private readonly edits: number[] = [];

  constructor(shop: Shop) {
    const count = (this.count = shop.tasks.length);
    this.chains = new ResourceChains(shop);
    [this.order, this.rank, this.option, this.notBefore] = [0, 1, 2, 3].map(() => new Int32Array(count));
  }

  clear(): void {
    this.chains.last.fill(NONE);
    this.chains.resource.fill(NONE);
    this.keep();
  }

  /** Builds the list from its front. */
  append(t: number, rank: number, option: number, notBefore: number): void {
    const { chains } = this;
    this.order[(this.rank[t] = rank)] = t;
    this.option[t] = option;
    this.notBefore[t] = notBefore;
    for (let k = 0; k < chains.width; k++) {
      const resource = chains.optionResource[option * chains.width + k];
      if (resource !== NONE) chains.insert(t * chains.width + k, resource, chains.last[resource], NONE);
    }
  }

  edit(t: number, rank: number, option: number, notBefore: number): void {
    this.edits.push(t, this.rank[t], this.option[t], this.notBefore[t]);
    this.write(t, rank, option, notBefore);
  }

  keep(): void {
    this.edits.length = this.touched.length = 0;
  }

  undo(): void {
    const { edits } = this;
    for (let k = edits.length - 4; k >= 0; k -= 4) this.write(edits[k], edits[k + 1], edits[k + 2], edits[k + 3]);
    this.keep();
  }

  private write(t: number, to: number, option: number, notBefore: number): void {
    const { chains, order, rank, touched } = this;
    const { width } = chains;
    touched.push(t);
    this.notBefore[t] = notBefore;
    if (to === rank[t] && option === this.option[t]) return;
    const step = to > rank[t] ? 1 : -1;
    for (let k = rank[t]; k !== to; k += step) rank[(order[k] = order[k + step])] = k;
    order[(rank[t] = to)] = t;
    this.option[t] = option;
    for (let link = t * width; link < (t + 1) * width && chains.resource[link] !== NONE; link++) {
      if (chains.next[link] !== NONE) touched.push(chains.owner[chains.next[link]]);
      chains.remove(link);
    }
    for (let k = 0; k < width && chains.optionResource[option * width + k] !== NONE; k++)
      this.join(t * width + k, chains.optionResource[option * width + k], to);
  }

  /** Puts a link in its chain, beside the nearest task of the list that holds the same resource. */
  private join(link: number, resource: number, rank: number): void {
    const { chains, order } = this;
    let [previous, next] = [chains.last[resource], NONE];
    if (previous !== NONE && this.rank[chains.owner[previous]] > rank) {
      for (let distance = 1; next === NONE; distance++) {
        previous = distance <= rank ? chains.linkOf(order[rank - distance], resource) : NONE;
        next = previous !== NONE ? chains.next[previous] : chains.linkOf(order[rank + distance], resource);
      }
      previous = chains.previous[next];
      this.touched.push(chains.owner[next]);
    }
    chains.insert(link, resource, previous, next);
  }
}
