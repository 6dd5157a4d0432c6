// A plan follows from its job's problem and settings, so it is stored as a cache, and only the build that wrote it
// reads it. Any other build plans again. Lanes and presolve can therefore change without a migration.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { pack, type Packed, type StoredPlan, unpack } from '@nint/jobs';
import type { SearchPlan } from '@nint/problems/kinds';

let build: string | undefined;

/** The hash of the bundle that plans and solves. */
function thisBuild(): string {
  return (build ??= createHash('sha256')
    .update(readFileSync(require.resolve('#service-worker')))
    .digest('hex'));
}

export function packPlan(plan: SearchPlan): Packed<StoredPlan> {
  return pack({ build: thisBuild(), plan });
}

/** Null for another build's plan. */
export function unpackPlan(bytes: Packed<StoredPlan>): SearchPlan | null {
  const stored = unpack(bytes);
  return stored.build === thisBuild() ? (stored.plan as SearchPlan) : null;
}
