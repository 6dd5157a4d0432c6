// The one way from a lane's claim to a result.
import { type ProofKind, refutesBound, weakerProof } from '@nint/model';
import type { Tell } from '@nint/problems/common';
import type { Conclusion } from '@nint/rounding';

/** Stamps each claim with the weakest step of its proof, and refuses one that a verified solution contradicts. */
export class ClaimGate {
  /** The best bound that has passed. */
  bound = -Infinity;
  conclusion: Conclusion | null = null;
  /** How well the lanes' problem is proved to stand for the user's. */
  reduction: ProofKind = 'exact';

  constructor(
    private readonly bestObjective: () => number,
    private readonly tell: Tell,
  ) {}

  raiseBound(bound: number, kind: ProofKind = 'floating-point'): void {
    if (!(bound > this.bound && bound < Infinity) || refutesBound(this.bestObjective(), bound)) return;
    this.bound = bound;
    this.tell({ type: 'bound', bound, proof: weakerProof(kind, this.reduction) });
  }

  /** `optimal` only ends the search: the status follows from the bound. */
  conclude(conclusion: Conclusion, kind: ProofKind = 'floating-point'): void {
    if (this.conclusion || (conclusion === 'infeasible' && this.bestObjective() < Infinity)) return;
    this.conclusion = conclusion;
    if (conclusion !== 'optimal') this.tell({ type: 'proof', proof: weakerProof(kind, this.reduction) });
  }
}
