import { issueToken, Tenants } from './tenants';

const fileOf = (tenants: object[], more = {}) => JSON.stringify({ formatVersion: 1, tenants, ...more });

test("a tenant's quota overrides the file's, and that the default, also as Windows saves the file", () => {
  const text = fileOf([{ name: 'a', quota: { threads: 2 } }], { quota: { threads: 3, queuedJobs: 4 } });
  const tenants = new Tenants(`\uFEFF${text}\r\n`);
  expect(tenants.quotaOf('a')).toMatchObject({ threads: 2, queuedJobs: 4, runningJobs: 8 });
  expect(tenants.quotaOf('constructor')).toMatchObject({ threads: 3, queuedJobs: 4 });
});

test('a new token stands beside the old one, or replaces it', () => {
  const first = issueToken(undefined, '__proto__', false);
  const second = issueToken(first.text, '__proto__', false);
  const third = issueToken(second.text, '__proto__', true);
  const ownersIn = (text: string) => [first, second, third].map(({ token }) => new Tenants(text).ownerOf(token));
  expect(ownersIn(second.text)).toEqual(['__proto__', '__proto__', undefined]);
  expect(ownersIn(third.text)).toEqual([undefined, undefined, '__proto__']);
});

test.each([
  ['tenants[0].tokens[0]: must be a hash', fileOf([{ name: 'a', tokens: ['nint_hush'] }])],
  ['"runningJob"', fileOf([{ name: 'a', quota: { runningJob: 1 } }])],
  ['the same name', fileOf([{ name: 'a' }, { name: 'a' }])],
  ['formatVersion', fileOf([], { formatVersion: 2 })],
  ['not JSON, in line 2', '{\n"hush" "hush" }'],
])('a bad file is refused without being quoted: %s', (message, text) => {
  expect(() => new Tenants(text)).toThrow(message);
  expect(() => new Tenants(text)).not.toThrow('hush');
});
