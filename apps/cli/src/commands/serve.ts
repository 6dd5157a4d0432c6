import type { Command } from 'commander';
import { serveFlags } from '../serve/flags';
import { type ServeFlags, serviceSettingsOf } from '../serve/settings';
import { stopSignal } from '../stop-signal';

export function addServeCommand(program: Command): void {
  const command = program.command('serve').description('run the services, which take jobs over gRPC');
  for (const flag of serveFlags()) command.addOption(flag);
  command.action(async (flags: ServeFlags) => {
    const settings = serviceSettingsOf(flags);
    const signal = stopSignal();
    const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve));
    const { startServices } = await import('../start-services.js');
    const host = await startServices(flags.role, settings);
    await stopped;
    await host.stop();
  });
}
