// Where HiGHS's own tree goes wrong, against the exact oracle: `npm run bench safe-range [COUNT]`.
// A verdict is false if it is `infeasible` for a feasible model, or if it closes the tree above the true optimum.
import { isInSafeRange, loadHighs, runMip } from '@nint/lp';
import { objectiveValue } from '@nint/model';
import { Clock } from '@nint/numerics';
import { HARD_FAMILIES, type HardModel, modelOfHard, SIZED_FAMILIES, smallTrial, type Truth } from '@nint/testing';
import type { Highs } from 'highs';

const [COUNT = 100] = process.argv.slice(2).map(Number);
const EXPONENTS = [4, 5, 6, 7, 8, 9, 10, 12];
/** The random families are cheap, and mostly lie outside the range. */
const RANDOM_FACTOR = 20;

function isFalse(highs: Highs, model: HardModel, truth: Truth): boolean {
  const { problem } = modelOfHard(model);
  let last = Infinity;
  const { status } = runMip(highs, problem, new Clock(), {
    options: { mip_rel_gap: 1e-7, mip_abs_gap: 0, time_limit: 2 },
    nextStart: () => null,
    onSolution: (x) => (last = objectiveValue(problem, x)),
    goOn: () => true,
  });
  if (truth === 'infeasible') return false;
  if (status !== 'closed') return status === 'infeasible';
  return truth === 'unbounded' || last > truth + 1e-6 * Math.abs(truth) + 1e-12;
}

function byMagnitude(highs: Highs): void {
  console.log(`| False of ${COUNT} | ${EXPONENTS.map((exponent) => `1e${exponent}`).join(' | ')} |`);
  for (const [family, make] of Object.entries(SIZED_FAMILIES)) {
    const counts = EXPONENTS.map((exponent) => {
      const models = Array.from({ length: COUNT }, (_, seed) => make(seed, 4, 10 ** exponent));
      return models.filter((model) => isFalse(highs, model, model.truth as Truth)).length;
    });
    console.log(`| ${family} | ${counts.join(' | ')} |`);
  }
}

function bySide(highs: Highs): void {
  console.log('\n| Family | False inside the range | False outside it |');
  for (const family of HARD_FAMILIES.filter((name) => !(name in SIZED_FAMILIES) && name !== 'convex QPs')) {
    const [inside, outside] = [0, 1].map(() => ({ models: 0, faults: 0 }));
    for (let seed = 0; seed < RANDOM_FACTOR * COUNT; seed++) {
      const { model, truth } = smallTrial(family, seed);
      // One more integer makes HiGHS take an LP to its tree too.
      const mixed = { ...model, variables: [...model.variables, { cost: 0, lower: 0, upper: 1, integer: true }] };
      const side = isInSafeRange(modelOfHard(mixed).problem) ? inside : outside;
      const isWrong = isFalse(highs, mixed, truth);
      if (isWrong && side === inside) console.error(`false inside the range: ${family} ${seed}`);
      side.models++;
      side.faults += Number(isWrong);
    }
    console.log(
      `| ${family} | ${[inside, outside].map(({ faults, models }) => `${faults} of ${models}`).join(' | ')} |`,
    );
  }
}

void loadHighs().then((highs) => {
  bySide(highs);
  byMagnitude(highs);
});
