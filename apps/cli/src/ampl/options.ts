// A solver's options in AMPL's protocol: `key=value` or `key value`, from `nint_options` and then the command's words.
import { InputError } from '@nint/model';
import type { Settings } from '@nint/runtime';
import { Command, CommanderError, type Option } from 'commander';
import { type AccessFlags, withAccess } from '../access-flags';
import { FLAGS, OUTPUT_FLAGS } from '../flags';
import { serverFlag } from '../server-flags';

export interface AmplOptions extends Partial<Settings>, AccessFlags {
  readonly report?: string;
  /** 0 hides the progress. */
  readonly outlev?: string;
}

/** Modelling tools send this to every solver. The .sol file is always written. */
const IGNORED_KEYS = ['wantsol'];
const SWITCH_VALUES = new Map([
  ...['1', 'true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['0', 'false', 'no', 'off'].map((word) => [word, false] as const),
]);

function optionCommand(): Command {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  const unused: readonly unknown[] = [FLAGS.start, ...OUTPUT_FLAGS.filter((flag) => flag !== FLAGS.report)];
  for (const flag of Object.values(FLAGS)) if (!unused.includes(flag)) command.addOption(flag());
  return withAccess(
    command.option('--outlev <level>', '0 hides the progress'),
    serverFlag('solve on the services there'),
  );
}

const keyOf = (flag: Option): string => flag.name().replace(/^no-/, '').replaceAll('-', '_');

/** What `nint -=` prints. */
export function optionList(): string {
  return optionCommand()
    .options.map((flag) => `${keyOf(flag).padEnd(15)}${flag.negate ? `0: ${flag.description}` : flag.description}`)
    .join('\n');
}

/** Splits at white space outside quotes. */
function wordsOf(text: string): string[] {
  const words = text.replace(/\s*=\s*/g, '=').match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/^([^=]*=)?(["'])(.*)\2$/s, '$1$3'));
}

export function amplOptionsOf(variable: string, words: readonly string[]): AmplOptions {
  const command = optionCommand();
  const flags = new Map(command.options.map((flag) => [keyOf(flag), flag]));
  // A later value replaces an earlier one. Duals are part of every .sol file, unless they are turned off.
  const given = new Map<Option | undefined, string[]>([[flags.get('duals'), ['--duals']]]);
  const rest = [...wordsOf(variable), ...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [key, ...parts] = word.split('=');
    const flag = flags.get(key);
    if (!flag && !IGNORED_KEYS.includes(key))
      throw new InputError(`unknown option ${JSON.stringify(key)}; the options are ${[...flags.keys()].join(', ')}`);
    const isSwitch = flag !== undefined && !flag.required;
    const value = parts.length > 0 ? parts.join('=') : isSwitch && !SWITCH_VALUES.has(rest[0]) ? '1' : rest.shift();
    if (value === undefined) throw new InputError(`the option ${key} needs a value`);
    const isOn = SWITCH_VALUES.get(value.toLowerCase());
    if (isSwitch && isOn === undefined)
      throw new InputError(`the option ${key} must be 0 or 1, not ${JSON.stringify(value)}`);
    if (flag) given.set(flag, !isSwitch ? [`${flag.long}=${value}`] : isOn === flag.negate ? [] : [`${flag.long}`]);
  }
  try {
    return command.parse([...given.values()].flat(), { from: 'user' }).opts();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    throw new InputError(
      error.message.replace(
        /^error: option '--(\S+)[^']*'/,
        (_, name: string) => `the option ${name.replaceAll('-', '_')}:`,
      ),
    );
  }
}
