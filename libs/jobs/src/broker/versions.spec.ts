import { warningAbout } from './versions';

test.each([
  ['2.9.10', /power cut/],
  ['2.10.21', /lose whole streams/],
  ['2.10.27', /no longer supported/],
  ['2.12.1', /acknowledged writes/],
])('nats-server %s gets a warning', (version, cause) => {
  expect(warningAbout(version)).toMatch(cause);
});

test('a supported one gets none', () => {
  expect(['2.14.0', '2.15.1', '2.100.0'].map(warningAbout)).toEqual([null, null, null]);
});
