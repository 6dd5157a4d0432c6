// A few good schedules that are kept apart. The least distance between them falls to nothing as the time runs out, so
// the search turns from exploring to refining (Constantino and Segura 2022).
import type { Random } from '@nint/numerics';

export class EliteSet<Member extends { readonly cost: number }> {
  readonly members: Member[] = [];

  constructor(private readonly distance: (a: Member, b: Member) => number) {}

  meanDistance(random: Random): number {
    const samples = 2 * this.members.length;
    let total = 0;
    for (let k = 0; k < samples; k++) total += this.distance(...this.drawPair(random));
    return total / samples;
  }

  /** Two different members, if there are two. */
  drawPair(random: Random): [Member, Member] {
    const { members } = this;
    const first = random.below(members.length);
    return [members[first], members[(first + 1 + random.below(members.length - 1)) % members.length]];
  }

  /** A newcomer takes the place of the worst member near it, unless a near one is better; with none near, the worst's. */
  admit(newcomer: Member, minDistance: number): void {
    const { members } = this;
    let worst = 0;
    for (let k = 1; k < members.length; k++) if (members[k].cost > members[worst].cost) worst = k;
    if (newcomer.cost > members[worst].cost) return;
    let rival = -1;
    for (let k = 0; k < members.length; k++) {
      if (this.distance(newcomer, members[k]) > minDistance) continue;
      if (members[k].cost < newcomer.cost) return;
      if (rival < 0 || members[k].cost > members[rival].cost) rival = k;
    }
    members[rival < 0 ? worst : rival] = newcomer;
  }

  /** Keeps only the best. */
  shrinkTo(size: number): void {
    if (this.members.length > size) this.members.sort((a, b) => a.cost - b.cost).length = size;
  }
}
