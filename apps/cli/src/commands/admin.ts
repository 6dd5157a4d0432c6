import { existsSync } from 'node:fs';
import { InputError } from '@nint/model';
import type { NatsSettings } from '@nint/services';
import { type Command, Option } from 'commander';
import { checkWritable, saveWhole } from '../output-file';
import { type NatsFlags, natsFlags, natsSettingsOf } from '../serve/nats-flags';
import { readSetting, withVariable } from '../server-flags';

const adminLibrary = (): Promise<typeof import('../admin-library.js')> => import('../admin-library.js');

function addTokenCommand(program: Command): void {
  program
    .command('token')
    .description('print a new API token for a tenant, and add its hash to the file of tenants')
    .argument('<tenant>', 'any name')
    .addOption(withVariable(new Option('--tenants <file>', 'the file, which is made if need be').makeOptionMandatory()))
    .option('--replace', "revoke the tenant's other tokens")
    .action(async (tenant: string, { tenants, replace = false }: { tenants: string; replace?: boolean }) => {
      const { issueToken } = await adminLibrary();
      const before = existsSync(tenants) ? readSetting(tenants) : undefined;
      let issued: ReturnType<typeof issueToken>;
      try {
        issued = issueToken(before, tenant, replace);
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${tenants}: ${error.message}`) : error;
      }
      saveWhole(tenants, issued.text);
      console.log(issued.token);
    });
}

function addStoreCommand(
  program: Command,
  [name, description]: readonly [string, string],
  act: (file: string, nats: NatsSettings) => Promise<string>,
): void {
  const command = program.command(name).description(description).argument('<file>', 'the backup');
  for (const flag of natsFlags()) command.addOption(flag);
  command.action(async (file: string, flags: NatsFlags) => {
    const nats = natsSettingsOf(flags);
    if (!nats) throw new InputError(`${name} needs --nats or NINT_NATS_URL`);
    console.log(await act(file, nats));
  });
}

export function addAdminCommands(program: Command): void {
  addTokenCommand(program);
  addStoreCommand(program, ['backup', 'save all jobs from NATS in one file'], async (file, nats) => {
    checkWritable(file, null);
    return `Jobs saved: ${await (await adminLibrary()).backUpTo(file, nats)}.`;
  });
  addStoreCommand(program, ['restore', "put a backup's jobs into NATS"], async (file, nats) => {
    const { restored, present } = await (await adminLibrary()).restoreFrom(file, nats);
    return `Jobs restored: ${restored}. Already there: ${present}.`;
  });
}
