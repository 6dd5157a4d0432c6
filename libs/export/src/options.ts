import { inspect } from 'node:util';
import { InputError } from '@nint/model';
import type { StrategyName } from './certificate';

export const EXPORT_FORMATS = ['qubo', 'ising', 'bqm', 'lp'] as const;
export const RELAXATIONS = ['linear', 'binary', 'both'] as const;
export const ENCODINGS = ['compact', 'slack'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportSettings {
  /** By default `qubo`. */
  readonly to: ExportFormat;
  /** What moves into the objective. Only `lp` has a choice; by default `linear`. */
  readonly relax: StrategyName;
  /** `slack` gives every inequality a slack, and every row the weight of Equation 15. By default `compact`. */
  readonly encoding: (typeof ENCODINGS)[number];
  /** A continuous variable takes only its lower bound plus multiples of this. */
  readonly grid?: number;
  /** The weight of every row; or under `binary`, of the fractions. */
  readonly weight?: number;
}

const CHOICES = { to: EXPORT_FORMATS, relax: RELAXATIONS, encoding: ENCODINGS, grid: null, weight: null };

/** Checks the options, and fills in the defaults. */
export function exportSettingsOf(options: Partial<ExportSettings>): ExportSettings {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(CHOICES, name))
      throw new InputError(`unknown option "${name}"; the options are ${Object.keys(CHOICES).join(', ')}`);
    const choices: readonly unknown[] | null = CHOICES[name as keyof ExportSettings];
    const isGood = choices?.includes(value) ?? (typeof value === 'number' && value > 0 && value < Infinity);
    if (value === undefined || isGood) continue;
    const expected = choices ? `one of ${choices.join(', ')}` : 'a positive number';
    throw new InputError(`the option ${name} must be ${expected}, not ${inspect(value, { maxStringLength: 40 })}`);
  }
  const { to = 'qubo', relax = 'linear', encoding = 'compact', grid, weight } = options;
  if (to !== 'lp' && relax !== 'linear')
    throw new InputError(
      `the relaxation "${relax}" has continuous variables, so it can be written only as lp, not as ${to}`,
    );
  return { to, relax, encoding, grid, weight };
}
