import { MemoryBroker } from './broker/memory-broker';
import { JobError } from './job-error';
import { JobStore } from './job-store';
import { admissionOf, submissionOf } from './jobs.fixture';

/** A store with one job, whose next read comes from a node that has missed it. */
async function behindStore() {
  const broker = new MemoryBroker();
  const store = new JobStore(broker);
  const job = await store.submit(submissionOf(), admissionOf());
  jest.spyOn(broker.buckets.jobs, 'get').mockResolvedValueOnce(null);
  return { broker, store, id: job.id };
}

test('a job that one read misses is found by the next', async () => {
  const { store, id } = await behindStore();
  expect((await store.get('', id)).id).toBe(id);
});

test('with no majority, a job that is missed is unavailable, and is not said to be gone', async () => {
  const { broker, store, id } = await behindStore();
  jest.spyOn(broker, 'confirmMajority').mockRejectedValue(new JobError('unavailable', 'no majority'));
  await expect(store.get('', id)).rejects.toThrow('no majority');
});

test('a job that is found, and then missed by one read, is still cancelled', async () => {
  const { broker, store, id } = await behindStore();
  const { jobs } = broker.buckets;
  await store.get('', id);
  const entry = await jobs.get(id);
  jest.spyOn(jobs, 'get').mockResolvedValueOnce(entry).mockResolvedValueOnce(null);
  expect((await store.cancel('', id)).state).toBe('cancelled');
});
