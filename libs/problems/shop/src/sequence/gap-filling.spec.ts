import { generatedFactory } from '@nint/testing';
import { shopProblem } from '../kind';
import { runLane } from '../lanes.fixture';
import { shopFromJson } from '../read/read-shop';

test('where changes are dear, a breakdown in a busy factory moves few tasks', () => {
  const explained = (definition) => {
    const { shop } = shopFromJson(definition);
    return shopProblem.explain(shop, runLane(shop, 'list-annealing', 0.002).best.x).explanation;
  };
  const factory = generatedFactory(700);
  const published = explained(factory).schedule.tasks.map(({ id, startTime, mode }) => ({
    task: id,
    start: startTime,
    mode,
  }));
  const closures = [...(factory.closures as object[]), { resource: 'C3a', from: '2027-03-02 10:00' }];
  const { shop } = explained({
    ...factory,
    published,
    closures,
    frozenBefore: '2027-03-02 10:00',
    changeWeight: 10_000,
  });
  expect(shop.changes.length).toBeGreaterThan(0);
  expect(shop.changes.length).toBeLessThan(100);
});
