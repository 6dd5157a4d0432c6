import { loadHighs } from '@nint/lp';
import { parseProblem } from '@nint/problems/kinds';
import { SharedIncumbent, settingsOf } from '@nint/runtime';
import { planJob, runGroup } from './job-steps';
import { summaryOf } from './problem';
import { packInstance } from './stored-problem';

const KNAPSACK = 'max\n 5 a + 4 b + 3 c + y\nst\n 4 a + 3 b + 2 c + 2 y <= 6\nbounds\n y <= 1\nbinary\n a b c\nend\n';

/** Solves a tiny model, so that the first job does not pay for loading the engines. */
export async function warmUp(): Promise<void> {
  await Promise.all([loadHighs(), loadHighs('tree')]);
  const instance = await parseProblem(KNAPSACK, 'warm-up.lp');
  const settings = settingsOf({ workLimit: 0.05, presolve: false });
  const { problem, names } = packInstance(instance);
  const { plan } = await planJob({ problem, names, settings, readingSeconds: 0, secondsLeft: 0 }, () => undefined);
  if (!plan) return;
  const shared = SharedIncumbent.create(summaryOf(instance).variables).buffer;
  await runGroup(
    { problem, plan, group: 0, earlierRuns: 0, settings, timeBudget: 1, shared, start: null },
    () => undefined,
  );
}
