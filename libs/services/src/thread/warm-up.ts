import { parseModel } from '@nint/formats';
import { pack } from '@nint/jobs';
import { loadHighs } from '@nint/lp';
import { Board, settingsOf } from '@nint/runtime';
import { planJob, runGroup } from './job-steps';

const KNAPSACK = 'max\n 5 a + 4 b + 3 c + y\nst\n 4 a + 3 b + 2 c + 2 y <= 6\nbounds\n y <= 1\nbinary\n a b c\nend\n';

/** Solves a tiny model, so that the first job does not pay for loading the engines. */
export async function warmUp(): Promise<void> {
  await Promise.all([loadHighs(), loadHighs('tree')]);
  const { problem, ...names } = await parseModel(KNAPSACK, { name: 'warm-up.lp' });
  const settings = settingsOf({ workLimit: 0.05, presolve: false });
  const packed = pack(problem);
  const { plan } = await planJob({ problem: packed, names: pack(names), settings }, () => undefined);
  if (!plan) return;
  const board = Board.create(problem.variableCount).buffer;
  await runGroup(
    { problem: packed, plan, group: 0, earlierRuns: 0, settings, horizon: 1, board, start: null },
    () => undefined,
  );
}
