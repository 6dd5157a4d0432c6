import { Random, range } from '@nint/numerics';
import type { Commitment } from './commitment';
import type { CommitmentDefinition, ThermalDefinition } from './definition';
import { commitmentProblem } from './kind';

export function commitmentOf(definition: unknown): Commitment {
  return commitmentProblem.fromJson(definition).problem;
}

/** A unit of a few whole MW, on which any of the rules may bind. */
export function tinyUnit(random: Random): ThermalDefinition {
  const [least, span, wasOn] = [1 + random.below(2), 2 + random.below(2), random.below(2)];
  const [base, slope, start] = [5 + random.below(10), 1 + random.below(5), random.below(8)];
  return {
    must_run: Number(random.next() < 0.1),
    power_output_minimum: least,
    power_output_maximum: least + span,
    ramp_up_limit: 1 + random.below(3),
    ramp_down_limit: 1 + random.below(3),
    ramp_startup_limit: least + random.below(4),
    ramp_shutdown_limit: least + random.below(4),
    time_up_minimum: 1 + random.below(3),
    time_down_minimum: 1 + random.below(2),
    unit_on_t0: wasOn,
    power_output_t0: wasOn * (least + random.below(span + 1)),
    time_up_t0: wasOn * (1 + random.below(3)),
    time_down_t0: (1 - wasOn) * (1 + random.below(3)),
    startup: [
      { lag: 1, cost: start },
      { lag: 2 + random.below(2), cost: start + 6 },
    ],
    piecewise_production: [
      { mw: least, cost: base },
      { mw: least + 1, cost: base + slope },
      { mw: least + span, cost: base + slope + (slope + 3) * (span - 1) },
    ],
  };
}

/** Two such units and a wind farm. */
export function tinySystem(seed: number, periods: number): CommitmentDefinition {
  const random = new Random(seed);
  const series = (least: number, count: number): number[] => range(0, periods).map(() => least + random.below(count));
  return {
    time_periods: periods,
    demand: series(3, 3),
    reserves: series(0, 2),
    thermal_generators: { coal: tinyUnit(random), gas: tinyUnit(random) },
    renewable_generators: { wind: { power_output_minimum: series(0, 1), power_output_maximum: series(0, 4) } },
  };
}
