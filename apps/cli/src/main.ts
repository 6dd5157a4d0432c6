#!/usr/bin/env node
import { InputError } from '@nint/model';
import { CommanderError } from 'commander';
import { EXIT } from './exit-codes';
import { createProgram } from './program';
import { printable } from './text';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (error instanceof InputError) {
    console.error(`error: ${printable(error.message)}`);
    return EXIT.badInput;
  }
  console.error('error: nint failed, through no fault of the input:', error);
  return EXIT.fault;
}

async function main(): Promise<void> {
  // A reader that has gone, such as `head`, is no failure.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  try {
    await createProgram().parseAsync();
  } catch (error) {
    process.exitCode = exitCodeOf(error);
  }
}

void main();
