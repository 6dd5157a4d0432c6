// The one way from a lane's claim to a result.
import { type ProofKind, refutesBound } from '@nint/model';
import type { Tell } from '@nint/problems/common';
import type { Conclusion } from '@nint/rounding';

/** Stamps each claim with the kind of its proof, and refuses one that a verified solution contradicts. */
export class ClaimGate {
  /** The best bound that has passed. */
  bound = -Infinity;
  conclusion: Conclusion | null = null;

  constructor(
    private readonly bestObjective: () => number,
    private readonly tell: Tell,
  ) {}

  raiseBound(bound: number, kind: ProofKind = 'floating-point'): void {
    if (!(bound > this.bound && bound < Infinity) || refutesBound(this.bestObjective(), bound)) return;
    this.bound = bound;
    this.tell({ type: 'bound', bound, proof: kind });
  }

  /** `optimal` only ends the search: the status follows from the bound. */
  conclude(conclusion: Conclusion, kind: ProofKind = 'floating-point'): void {
    if (this.conclusion || (conclusion === 'infeasible' && this.bestObjective() < Infinity)) return;
    this.conclusion = conclusion;
    if (conclusion !== 'optimal') this.tell({ type: 'proof', proof: kind });
  }
}
