// `npm run bench timetabling`: how the time to the first solution and the memory grow with a generated model.
import { entryCount } from '@nint/model';
import { Random } from '@nint/numerics';
import { runEmbedded } from '@nint/runtime';
import { modelOf, timetabling } from '@nint/testing';

const FACULTIES = [1, 10, 100];

async function main(): Promise<void> {
  const rows = [];
  for (const faculties of FACULTIES) {
    const model = modelOf(timetabling(new Random(1), faculties));
    const options = { timeLimit: 60, threads: 2 };
    const { incumbents } = await runEmbedded({ source: { model }, options, endsAtFirstSolution: true });
    rows.push({
      variables: model.problem.variableCount,
      nonzeros: entryCount(model.problem),
      'first solution, s': incumbents[0]?.seconds.toFixed(2),
      by: incumbents[0]?.source,
      'peak MiB': Math.round(process.resourceUsage().maxRSS / 1024),
    });
  }
  console.table(rows);
}

void main();
