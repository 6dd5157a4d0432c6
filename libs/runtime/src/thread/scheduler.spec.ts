import { Clock } from '@nint/numerics';
import { Scheduler } from './scheduler';

/** Runs lanes of equal steps for one unit of counted time. `act` is each lane's further deed in a step. */
function stepsOf(lanes) {
  const clock = new Clock(true);
  const faults = [];
  const scheduler = new Scheduler(clock, 1, {
    isOver: () => clock.now() >= 1,
    rest: () => undefined,
    onFault: (name) => faults.push(name),
  });
  const steps = {};
  const work = (name) => {
    clock.spend(clock.operationsIn(0.001));
    steps[name] = (steps[name] ?? 0) + 1;
  };
  function* lane(name, act) {
    for (;;) {
      work(name);
      act?.(scheduler, () => work(name));
      yield 'worked';
    }
  }
  for (const [name, { share, act }] of Object.entries(lanes))
    scheduler.add(name, typeof share === 'number' ? () => share : share, lane(name, act));
  scheduler.runUntil(() => false);
  return { ...steps, faults };
}

test('time follows the shares', () => {
  const { large, small } = stepsOf({ large: { share: 3 }, small: { share: 1 } });
  expect(large / small).toBeCloseTo(3, 1);
});

test('time moves to a lane that improves', () => {
  const { lucky, plain } = stepsOf({
    lucky: { share: 1, act: (scheduler) => scheduler.rewardCurrent() },
    plain: { share: 1 },
  });
  expect(lucky).toBeGreaterThan(3 * plain);
});

test('a lane that brings nothing can be dropped, and one that pays is not', () => {
  const share = ({ unpaid }) => (unpaid > 0.05 ? 0.01 : 1);
  const { idle, paying } = stepsOf({
    idle: { share },
    paying: { share, act: (scheduler) => scheduler.rewardCurrent() },
  });
  expect(idle).toBeLessThan(55);
  expect(paying).toBeGreaterThan(900);
});

test('a lane that blocks lets the others run inside it', () => {
  const block = (scheduler, work) => {
    for (let k = 0; k < 499; k++) {
      work();
      scheduler.shareTime();
    }
  };
  expect(stepsOf({ blocking: { share: 1, act: block }, other: { share: 1 } }).other).toBeGreaterThan(450);
});

test('a lane that throws is reported, and the others go on', () => {
  const fail = () => {
    throw new Error('out of memory');
  };
  const { faults, faulty, sound } = stepsOf({ faulty: { share: 1, act: fail }, sound: { share: 1 } });
  expect([faults, faulty]).toEqual([['faulty'], 1]);
  expect(sound).toBeGreaterThan(900);
});
