import { type HardFamily, hardModel, sideBySide } from './generators';
import type { HardModel, Truth } from './hard-model';
import { trueAnswer } from './oracle';

export interface Trial {
  readonly model: HardModel;
  readonly truth: Truth;
}

export function smallTrial(family: HardFamily, seed: number): Trial {
  const model = hardModel(family, seed);
  return { model, truth: model.truth ?? trueAnswer(model) };
}

/** A tame part with a known optimum of 0: a chain of rows, each of which x = 0 keeps. */
function ballast(count: number): HardModel & { truth: number } {
  const places = [...Array(count).keys()];
  const entriesOf = (i: number): number[] =>
    places.map((j) => (j === i ? 2 : j === (i + 1) % count ? -1 - (i % 3) : j === (i + 7) % count ? 3 : 0));
  return {
    variables: places.map((j) => ({ cost: 1 + (j % 4), lower: 0, upper: 9, integer: j % 5 === 0 })),
    rows: places.map((i) => ({ entries: entriesOf(i), lower: -4, upper: 5 })),
    truth: 0,
  };
}

/** The same model beside a tame one, so that it is too large for the first exact search and meets the engines. */
export function paddedTrial(family: HardFamily, seed: number, size = 60): Trial {
  const { model, truth } = smallTrial(family, seed);
  return { model: sideBySide([{ ...model, truth: 0 }, ballast(size)]), truth };
}
