import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { DEFAULT_ADDRESS, EXPECTED_ADDRESS, isAddress, type SubmitOptions } from '@nint/client';
import { type Labels, PRIORITIES } from '@nint/jobs';
import { InputError } from '@nint/model';
import { InvalidArgumentError, Option } from 'commander';

export function parseAddress(text: string): string {
  if (isAddress(text)) return text;
  throw new InvalidArgumentError(`It must be ${EXPECTED_ADDRESS}.`);
}

export function wholeNumberIn(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** For a switch that a variable may turn on: commander would take any value, `false` included, for yes. */
export function parseSwitch(text: string): boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  throw new InvalidArgumentError('It must be true or false.');
}

/** `--max-jobs` may also be given as `NINT_MAX_JOBS`. */
export function withVariable(flag: Option): Option {
  return flag.env(`NINT_${flag.name().toUpperCase().replaceAll('-', '_')}`);
}

/** The text of a file that a setting names, if it names one. */
export function readSetting(path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path, 'utf8');
  } catch (error) {
    const { errno = 0, message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: cannot be read: ${getSystemErrorMap().get(errno)?.[1] ?? message}`);
  }
}

function addLabel(text: string, earlier: Labels | undefined): Labels {
  const cut = text.indexOf('=');
  if (cut < 1) throw new InvalidArgumentError('It must be NAME=VALUE.');
  return { ...earlier, [text.slice(0, cut)]: text.slice(cut + 1) };
}

export function serverFlag(description: string): Option {
  return new Option('--server <host:port>', description).argParser(parseAddress);
}

/** For the commands that mean nothing without a server. */
export function requiredServerFlag(): Option {
  return serverFlag('the intake service').env('NINT_SERVER').default(DEFAULT_ADDRESS);
}

export function labelFlag(description: string): Option {
  return new Option('--label <name=value>', `${description}; may be repeated`).argParser(addLabel);
}

/** The flags that describe a job, beyond those of a solve. */
export function jobFlags(): Option[] {
  return [
    new Option('--priority <level>', "the job's place in the queue (default: normal)").choices(PRIORITIES),
    labelFlag('a label to find the job by'),
    new Option('--idempotency-key <text>', 'the same key gives the same job'),
  ];
}

export interface JobFlags extends Pick<SubmitOptions, 'priority' | 'idempotencyKey'> {
  readonly label?: Labels;
}
