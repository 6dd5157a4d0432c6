import type { QueueName } from '@nint/jobs';
import { KINDS_OF, LONG_TURN, queuesToTry, QUICK_TURN, SHORT_TURN, type Slot, slotsToClear } from './queue-policy';

const slot = (queue: QueueName, age: number, isSuspect = false): Slot => ({ queue, age, isSuspect });
const tried = (slots: Slot[], kind: string) =>
  queuesToTry(KINDS_OF.solver, slots, 1).filter((queue) => queue.startsWith(kind));

test('a free thread takes work by priority, then by kind, and spare work last', () => {
  expect(queuesToTry(['resumed', 'new'], [], 1).join(' ')).toBe(
    'resumed-high new-high resumed-normal new-normal resumed-low new-low spare',
  );
});

test('a busy replica takes one newcomer more, and lets it run beside a long job', () => {
  const long = slot('new-low', 5);
  expect(tried([long], 'new')).toEqual(['new-high', 'new-normal', 'new-low']);
  expect(tried([slot('new-high', 0)], 'new')).toEqual([]);
  expect(tried([slot('new-normal', 0)], 'new')).toEqual(['new-high']);
  expect(tried([long, slot('new-low', 0)], 'new')).toEqual([]);
  expect(slotsToClear('solver', [long, slot('new-low', 0)], 1)).toEqual([]);
});

test('no job begins while higher priorities fill the threads', () => {
  expect(tried([slot('resumed-normal', LONG_TURN)], '').filter((queue) => queue.endsWith('low'))).toEqual([]);
});

test('a small model joins even a newcomer, and makes way if its quick turn does not solve it', () => {
  const [long, newcomer] = [slot('resumed-normal', 5), slot('new-normal', 1)];
  const [begun, unsolved] = [slot('quick-normal', 0), slot('quick-normal', QUICK_TURN)];
  expect(tried([long, newcomer], '')).toEqual(['quick-high', 'quick-normal']);
  expect(tried([long, begun], '')).toEqual([]);
  expect(slotsToClear('solver', [long, newcomer, begun], 1)).toEqual([]);
  expect(slotsToClear('solver', [long, newcomer, unsolved], 1)).toEqual([unsolved]);
  expect(slotsToClear('solver', [long, unsolved], 1)).toEqual([]);
  expect(slotsToClear('solver', [unsolved, begun], 1)).toEqual([unsolved]);
});

test('a waiting job displaces a lower priority at once, and its own after a turn', () => {
  expect(tried([slot('resumed-normal', 2)], 'resumed')).toEqual(['resumed-high']);
  expect(tried([slot('resumed-normal', LONG_TURN)], 'resumed')).toEqual(['resumed-high', 'resumed-normal']);
  expect(tried([slot('spare', 0)], 'resumed')).toHaveLength(3);
});

test.each([
  ['spare work', slot('spare', 0), slot('new-low', 0)],
  ['the lower priority', slot('new-low', 3), slot('new-normal', SHORT_TURN)],
  ['the job that has had its turn', slot('new-normal', LONG_TURN), slot('new-normal', SHORT_TURN)],
  ['the job with the least to lose', slot('new-normal', SHORT_TURN), slot('new-normal', 3)],
])('of two on one thread, %s gives way', (_, loser, winner) => {
  expect(slotsToClear('solver', [winner, loser], 1)).toEqual([loser]);
  expect(slotsToClear('solver', [loser, winner], 2)).toEqual([]);
});

test('planning gives way only to a suspect, which runs alone for a turn', () => {
  const [other, suspect] = [slot('plan-normal', LONG_TURN), slot('plan-normal', 0, true)];
  expect(slotsToClear('strategy', [other, other], 1)).toEqual([]);
  expect(slotsToClear('strategy', [other, suspect], 4)).toEqual([other]);
  expect(queuesToTry(KINDS_OF.strategy, [suspect], 4)).toEqual([]);
  expect(queuesToTry(KINDS_OF.strategy, [{ ...suspect, age: LONG_TURN }], 4)).toHaveLength(6);
});
