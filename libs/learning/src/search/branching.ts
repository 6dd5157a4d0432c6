import { grown } from '../literals';
import { ENTRY, Entry, type Trail } from '../trail';
import { Activities } from './activities';

/** When a variable is branched on: by its activity, only once all of those are fixed, or never. */
export type BranchingRole = 'active' | 'last' | 'never';

/** Chooses the most active variable, and a bound that moves it towards its phase. */
export class Branching {
  readonly activities = new Activities();
  /** The value that each variable tries first. A value beyond a bound means that bound. */
  phases = new Int32Array(0);
  /** Whether a phase follows the variable's last value (Pipatsrisawat and Darwiche, 2007), or stays as it was set. */
  savesPhases = true;
  /** The chosen literal. */
  view = 0;
  bound = 0;
  private isActive = new Uint8Array(0);
  private readonly last: number[] = [];
  /** The variables before this place in `last` are fixed. */
  private cursor = 0;

  constructor(private readonly trail: Trail) {}

  reserve(variables: number): void {
    this.activities.reserve(variables);
    this.phases = grown(this.phases, variables);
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
    const phase = this.phases[variable];
    this.view = phase > lower ? 2 * variable : 2 * variable + 1;
    this.bound = phase > lower ? Math.min(phase, upper) : -lower | 0;
    return true;
  }
}
