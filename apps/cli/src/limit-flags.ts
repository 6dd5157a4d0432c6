import {
  DEFAULT_LIMITS,
  HIGHEST_LIMITS,
  LIMIT_NAMES,
  LIMIT_UNITS,
  limitFlag,
  type LimitName,
  setProcessLimits,
} from '@nint/model';
import { type Command, InvalidArgumentError, Option } from 'commander';

const MULTIPLES: Record<string, number> = { '': 1, k: 1e3, m: 1e6, g: 1e9, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };

function flagFor(name: LimitName): Option {
  const flag = limitFlag(name);
  return new Option(`${flag} <n>`, `the most ${LIMIT_UNITS[name]} in the input (default: ${DEFAULT_LIMITS[name]})`)
    .env(`NINT_${flag.slice(2).toUpperCase().replaceAll('-', '_')}`)
    .argParser((text) => {
      const [, count, multiple = ''] = /^(\d+)(?:([kmg]ib|[kmg])b?)?$/i.exec(text) ?? [];
      const value = Number(count) * MULTIPLES[multiple.toLowerCase()];
      if (value >= 1 && value <= HIGHEST_LIMITS[name]) return value;
      throw new InvalidArgumentError(
        `It must be a whole number from 1 to ${HIGHEST_LIMITS[name]}, such as 500, 20M or 4GiB.`,
      );
    });
}

/** The limits belong to the program, so every command takes them, `serve` included. Call this before adding any. */
export function addLimitFlags(program: Command): void {
  const flags = LIMIT_NAMES.map((name) => [name, flagFor(name)] as const);
  for (const [, flag] of flags) program.addOption(flag);
  program.configureHelp({ showGlobalOptions: true }).hook('preAction', () => {
    const given = flags.map(([name, flag]) => [name, program.getOptionValue(flag.attributeName()) as unknown]);
    setProcessLimits(Object.fromEntries(given));
  });
}
