#!/usr/bin/env node
import { ServiceError } from '@nint/client';
import { InputError } from '@nint/model';
import { ThreadFailure } from '@nint/runtime';
import { CommanderError } from 'commander';
import { solveStub, speaksAmpl } from './ampl/solve-stub';
import { EXIT } from './exit-codes';
import { createProgram } from './program';
import { printable } from './text';

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.badInput;
  if (error instanceof InputError || error instanceof ServiceError) {
    console.error(`error: ${printable(error.message)}`);
    return error instanceof ServiceError && error.code === 'INTERNAL' ? EXIT.fault : EXIT.badInput;
  }
  if (error instanceof ThreadFailure) console.error(`error: ${printable(error.message)}`);
  else console.error('error: nint failed, through no fault of the input:', error);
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
    const [program, words] = [createProgram(), process.argv.slice(2)];
    await (speaksAmpl(words) ? solveStub(program.version() ?? '', words) : program.parseAsync());
  } catch (error) {
    process.exitCode = exitCodeOf(error);
  }
}

void main();
