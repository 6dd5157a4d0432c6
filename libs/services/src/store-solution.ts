import { type Candidate, improve, type JobRecord, type Packed, type Point } from '@nint/jobs';
import { isImprovement } from '@nint/runtime';
import type { Runtime } from './host/runtime';

/** Makes a verified solution the job's best. Returns false if the job has one that is as good. */
export async function storeSolution(
  store: Runtime['store'],
  job: JobRecord,
  solution: { readonly objective: number; readonly point: Packed<Point> },
  found: Pick<Candidate, 'source' | 'seconds'>,
): Promise<boolean> {
  if (!isImprovement(job, solution.objective)) return false;
  const best = { objective: solution.objective, point: await store.objects.put(job.folder, solution.point) };
  let previous = job.best;
  const updated = await store.update(job.folder, (draft) => {
    previous = draft.best;
    improve(draft, best, found);
  });
  const isStored = updated?.best?.point.key === best.point.key;
  const unused = isStored ? previous : best;
  // No job waits for this, and what it misses goes when the job expires.
  if (unused) store.objects.remove(unused.point).catch(() => undefined);
  return isStored;
}
