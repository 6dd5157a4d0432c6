// A commitment problem as jobs and backups hold it. These keys never change: when `Commitment` does, change the two
// functions below. A field may be added if it is optional. A stored solution is laid out as in point.ts.
import type { Commitment } from './commitment';

interface StoredThermal {
  readonly name: string;
  readonly mustRun: boolean;
  readonly least: number;
  readonly most: number;
  readonly rampUp: number;
  readonly rampDown: number;
  readonly startLimit: number;
  readonly stopLimit: number;
  readonly leastUp: number;
  readonly leastDown: number;
  readonly wasOn: boolean;
  readonly powerBefore: number;
  readonly spellBefore: number;
  readonly starts: readonly { readonly lag: number; readonly cost: number }[];
  readonly baseCost: number;
  readonly segments: readonly { readonly width: number; readonly slope: number }[];
}

interface StoredRenewable {
  readonly name: string;
  readonly least: readonly number[];
  readonly most: readonly number[];
}

export interface StoredCommitment {
  readonly name: string;
  readonly periods: number;
  readonly demand: readonly number[];
  readonly reserve: readonly number[];
  readonly thermals: readonly StoredThermal[];
  readonly renewables: readonly StoredRenewable[];
}

export const storedCommitment = (problem: Commitment): StoredCommitment => problem;
export const commitmentFromStored = (stored: StoredCommitment): Commitment => stored;
