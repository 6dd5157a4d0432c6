import { rosterLibrary } from '@nint/problems/kinds';
import { type Command, Option } from 'commander';

/** It belongs to the program, so every command that reads a roster takes it. */
export function addDateOrderFlag(program: Command): void {
  const flag = new Option('--date-order <order>', "how a roster's date such as 03/04/2027 is read").choices([
    'dmy',
    'mdy',
  ]);
  program.addOption(flag).hook('preAction', () => {
    const { dateOrder } = program.opts<{ dateOrder?: 'dmy' | 'mdy' }>();
    if (dateOrder) rosterLibrary().setProcessDateOrder(dateOrder);
  });
}
