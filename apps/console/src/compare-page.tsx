import { ruleTitle } from '@nint/report/views';
import type { JSX } from 'preact';
import type { Result } from './api';
import { useJob } from './hooks';
import { Facts, Heading, submittedAt, Table, Trouble } from './parts';
import { Solution } from './solution';

const SIDES = ['A', 'B'];

function CostsSideBySide({ results }: { results: (Result | null | undefined)[] }): JSX.Element | null {
  const costs = results.map((result) => new Map(result?.costs?.byRule.map(({ rule, cost }) => [rule, cost])));
  const rows = [...new Set(costs.flatMap((byRule) => [...byRule.keys()]))].map((rule) => {
    const [a, b] = costs.map((byRule) => byRule.get(rule) ?? 0);
    return [ruleTitle(rule), a, b, b - a];
  });
  if (rows.length === 0) return null;
  return (
    <section>
      <h2>What each costs</h2>
      <Table headers={['Rule', ...SIDES, 'B less A']} rows={rows} />
    </section>
  );
}

export function ComparePage({ ids }: { ids: [string, string] }): JSX.Element {
  const sides = [useJob(ids[0]), useJob(ids[1])];
  return (
    <>
      <Heading>Two results side by side</Heading>
      <p class="faint">A dashed outline marks what differs from the other side.</p>
      <div class="sides">
        {sides.map(({ job, result, error }, k) => (
          <article aria-label={`Result ${SIDES[k]}`}>
            <Trouble error={error} />
            {job && (
              <h2>
                {SIDES[k]}: <a href={`#/jobs/${job.id}`}>{job.summary.name}</a> <small>{submittedAt(job)}</small>
              </h2>
            )}
            {job && <Facts job={job} result={result} />}
            {result && <Solution result={result} other={sides[1 - k].result ?? result} />}
          </article>
        ))}
      </div>
      <CostsSideBySide results={sides.map(({ result }) => result)} />
    </>
  );
}
