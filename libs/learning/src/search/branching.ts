import { grown } from '../literals';
import { ENTRY, Entry, type Trail } from '../trail';
import { Activities } from './activities';

/** When a variable is branched on: by its activity, only once all of those are fixed, or never. */
export type BranchingRole = 'active' | 'last' | 'never';

const NO_TARGET = -(2 ** 31);

/** Chooses the most active variable, and a bound that moves it towards its phase. */
export class Branching {
  readonly activities = new Activities();
  /** The value that each variable tries first. A value beyond a bound means that bound. */
  phases = new Int32Array(0);
  /** Whether a phase follows the variable's last value (Pipatsrisawat and Darwiche, 2007), or stays as it was set. */
  savesPhases = true;
  /** Whether to prefer the values of the longest trail that had no conflict (Biere and Fleury, 2020). */
  followsTarget = false;
  /** The chosen literal. */
  view = 0;
  bound = 0;
  private isActive = new Uint8Array(0);
  private targets = new Int32Array(0);
  private targetLength = 0;
  private readonly last: number[] = [];
  /** The variables before this place in `last` are fixed. */
  private cursor = 0;

  constructor(private readonly trail: Trail) {}

  reserve(variables: number): void {
    this.activities.reserve(variables);
    this.phases = grown(this.phases, variables);
    this.targets = grown(this.targets, variables);
    this.isActive = grown(this.isActive, variables);
  }

  add(variable: number, role: BranchingRole): void {
    if (role === 'last') this.last.push(variable);
    if (role !== 'active') return;
    this.isActive[variable] = 1;
    this.activities.insert(variable);
  }

  /** Sets `view` and `bound`, or returns false if nothing is left to decide. */
  choose(): boolean {
    const { activities, last, trail } = this;
    for (; activities.size > 0; activities.pop()) {
      trail.operations += 24;
      if (this.aimAtPhase(activities.top)) return true;
    }
    for (; this.cursor < last.length; this.cursor++) if (this.aimAtPhase(last[this.cursor])) return true;
    return false;
  }

  /** Notes the levels below the present one, which had no conflict. */
  noteConflict(): void {
    const { trail, targets } = this;
    const length = trail.levelStart[trail.level - 1];
    if (!this.followsTarget || length <= this.targetLength) return;
    if (this.targetLength === 0) targets.fill(NO_TARGET);
    this.targetLength = length;
    for (let at = 0; at < length; at += ENTRY) {
      const view = trail.entries[at + Entry.View];
      if (trail.lower[view] + trail.lower[view ^ 1] === 0) targets[view >> 1] = trail.lower[view & ~1];
    }
    trail.operations += length / 4;
  }

  forgetTarget(): void {
    this.targetLength = 0;
  }

  /** After root bounds were widened: any variable may be open again. */
  reopen(): void {
    const { isActive, activities } = this;
    const { lower } = this.trail;
    this.cursor = this.targetLength = 0;
    for (let j = 0; j < isActive.length; j++) {
      if (isActive[j] === 1 && lower[2 * j] + lower[2 * j + 1] < 0) activities.insert(j);
    }
    this.trail.operations += 2 * isActive.length;
  }

  /** Must come before the trail's own undoing. */
  undoTo(level: number): void {
    const { trail, phases, isActive, activities, savesPhases } = this;
    const { entries } = trail;
    for (let at = trail.levelStart[level]; at < trail.end; at += ENTRY) {
      const view = entries[at + Entry.View];
      const variable = view >> 1;
      if (isActive[variable] === 0) continue;
      activities.insert(variable);
      if (!savesPhases) continue;
      const bound = entries[at + Entry.Bound];
      phases[variable] = view & 1 ? Math.min(phases[variable], -bound | 0) : Math.max(phases[variable], bound);
    }
    this.cursor = 0;
  }

  private aimAtPhase(variable: number): boolean {
    const lower = this.trail.lower[2 * variable];
    const upper = -this.trail.lower[2 * variable + 1] | 0;
    if (lower === upper) return false;
    const hasTarget = this.followsTarget && this.targetLength > 0 && this.targets[variable] !== NO_TARGET;
    const phase = hasTarget ? this.targets[variable] : this.phases[variable];
    this.view = phase > lower ? 2 * variable : 2 * variable + 1;
    this.bound = phase > lower ? Math.min(phase, upper) : -lower | 0;
    return true;
  }
}
