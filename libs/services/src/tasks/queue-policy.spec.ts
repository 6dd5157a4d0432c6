import type { QueueName } from '@nint/jobs';
import { LONG_TURN, queuesToTry, type Seat, seatsToClear, SHORT_TURN } from './queue-policy';

const seat = (queue: QueueName, age: number, isSuspect = false): Seat => ({ queue, age, isSuspect });
const NEW = ['new-high', 'new-normal', 'new-low'];

test('a free thread takes work by priority, new and resumed in turn, and spare work last', () => {
  const order = (resumedFirst: boolean) => queuesToTry('solver', [], 1, resumedFirst).join(' ');
  expect(order(false)).toBe('new-high resumed-high new-normal resumed-normal new-low resumed-low spare');
  expect(order(true)).toMatch(/^resumed-high new-high resumed-normal/);
});

test('a busy replica takes one newcomer more, and lets it run beside a long job', () => {
  const long = seat('new-high', 5);
  expect(queuesToTry('solver', [long], 1, false)).toEqual(NEW);
  expect(queuesToTry('solver', [seat('new-high', 0)], 1, false)).toEqual([]);
  expect(queuesToTry('solver', [long, seat('new-low', 0)], 1, false)).toEqual([]);
  expect(seatsToClear('solver', [long, seat('new-low', 0)], 1)).toEqual([]);
});

test('a waiting job displaces a lower priority at once, and its own after a turn', () => {
  const resumedFor = (running: Seat) =>
    queuesToTry('solver', [running], 1, false).filter((queue) => !NEW.includes(queue));
  expect(resumedFor(seat('resumed-normal', 2))).toEqual(['resumed-high']);
  expect(resumedFor(seat('resumed-normal', LONG_TURN))).toEqual(['resumed-high', 'resumed-normal']);
  expect(resumedFor(seat('spare', 0))).toHaveLength(3);
});

test.each([
  ['spare work', seat('spare', 0), seat('new-low', 0)],
  ['the lower priority', seat('new-low', 3), seat('new-normal', SHORT_TURN)],
  ['the job that has had its turn', seat('new-normal', LONG_TURN), seat('new-normal', SHORT_TURN)],
  ['the job with the least to lose', seat('new-normal', SHORT_TURN), seat('new-normal', 3)],
])('of two on one thread, %s gives way', (_, loser, winner) => {
  expect(seatsToClear('solver', [winner, loser], 1)).toEqual([loser]);
  expect(seatsToClear('solver', [loser, winner], 2)).toEqual([]);
});

test('planning gives way only to a suspect, which runs alone for a turn', () => {
  const [other, suspect] = [seat('plan-normal', LONG_TURN), seat('plan-normal', 0, true)];
  expect(seatsToClear('strategy', [other, other], 1)).toEqual([]);
  expect(seatsToClear('strategy', [other, suspect], 4)).toEqual([other]);
  expect(queuesToTry('strategy', [suspect], 4, false)).toEqual([]);
  expect(queuesToTry('strategy', [{ ...suspect, age: LONG_TURN }], 4, false)).toHaveLength(3);
});
