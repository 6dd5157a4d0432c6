import { Tenants } from './tenants';
import { Usage } from './usage';

const MEBIBYTE = 2 ** 20;
const callerOf = (tenant: string) => ({ tenant, quota: { ...new Tenants().quotaOf(tenant), modelSizeMiB: 100 } });

test("requests in flight fill a tenant's room and then the server's, and ending one makes room", () => {
  const usage = new Usage(100);
  const send = (tenant: string) => {
    const handle = usage.begin(callerOf(tenant), false);
    handle.receive(100 * MEBIBYTE);
    return handle;
  };
  const [first] = [send('a'), send('a')];
  expect(() => send('a')).toThrow('too many large requests');
  ['b', 'b'].forEach(send);
  expect(() => send('c')).toThrow('too many large requests');
  first.close();
  expect(() => send('c').receive(1)).toThrow('larger than');
});

test('a burst is two seconds of the rate, and a refusal says how long to wait', () => {
  jest.useFakeTimers();
  const usage = new Usage(100);
  const call = (tenant: string) => () => usage.begin(callerOf(tenant), false).close();
  for (let k = 0; k < 400; k++) call('a')();
  expect(call('a')).toThrow(expect.objectContaining({ kind: 'exhausted', retryAfter: 5 }));
  expect(call('b')).not.toThrow();
  jest.advanceTimersByTime(5);
  expect(call('a')).not.toThrow();
  jest.useRealTimers();
});
