import type { JobStore, ObjectRef, Packed } from '@nint/jobs';
import { LRUCache } from 'lru-cache';

/** The models and plans of running jobs are kept, up to this many, and for this long after their last use. */
const MAX_OBJECTS = 64;
const KEPT_MILLISECONDS = 60_000;

/** Loads a large object once for all the threads of a process. An object never changes, so none goes stale. */
export class ObjectCache {
  private readonly loads: LRUCache<string, Promise<Uint8Array>>;

  constructor(
    private readonly objects: JobStore['objects'],
    mostBytes: number,
  ) {
    const lifetime = { ttl: KEPT_MILLISECONDS, ttlAutopurge: true, updateAgeOnGet: true };
    this.loads = new LRUCache({ max: MAX_OBJECTS, maxSize: mostBytes, ...lifetime });
  }

  get<T>(ref: ObjectRef<T>): Promise<Packed<T>> {
    const cached = this.loads.get(ref.key);
    if (cached) return cached;
    const loading = this.objects.get(ref);
    this.loads.set(ref.key, loading, { size: ref.size });
    loading.catch(() => this.loads.delete(ref.key));
    return loading;
  }
}
