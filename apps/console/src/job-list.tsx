import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { get, isOver, type Job, sleep } from './api';
import { useTask } from './hooks';
import { figure, STATE_NAMES, stateOf, submittedAt, Trouble } from './parts';

const PAGE_SIZE = 50;
const REFRESH_MILLISECONDS = { busy: 1500, quiet: 10_000 };

interface Page {
  readonly jobs: Job[];
  readonly nextPageToken: string;
}

const labelsOf = ({ labels }: Job): string =>
  Object.entries(labels)
    .map((label) => label.join('='))
    .join(', ');

async function newest(state: string, pages: number, signal: AbortSignal): Promise<Page> {
  const [jobs, query] = [[] as Job[], { pageSize: String(PAGE_SIZE), pageToken: '', ...(state && { state }) }];
  for (let page = 0; page < pages && (page === 0 || query.pageToken !== ''); page++) {
    const next = await get<Page>(`jobs?${new URLSearchParams(query)}`, signal);
    jobs.push(...next.jobs);
    query.pageToken = next.nextPageToken;
  }
  return { jobs, nextPageToken: query.pageToken };
}

export function JobList(): JSX.Element {
  const [[state, setState], [text, setText], [pages, setPages]] = [useState(''), useState(''), useState(1)];
  const [[page, setPage], [error, setError]] = [useState<Page | null>(null), useState<Error | null>(null)];
  const [ticked, setTicked] = useState<string[]>([]);
  useTask(`${state} ${pages}`, async (signal) => {
    while (!signal.aborted) {
      const found = await newest(state, pages, signal).catch((trouble: Error) => trouble);
      if (signal.aborted) return;
      setError(found instanceof Error ? found : null);
      if (!(found instanceof Error)) setPage(found);
      await sleep(REFRESH_MILLISECONDS[found instanceof Error || !found.jobs.every(isOver) ? 'busy' : 'quiet']);
    }
  });
  const fits = (job: Job): boolean =>
    `${job.summary.name} ${labelsOf(job)} ${job.id}`.toLowerCase().includes(text.trim().toLowerCase());
  const jobs = page?.jobs.filter(fits) ?? [];
  const toggle = (id: string): void =>
    setTicked(ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked.slice(-1), id]);
  return (
    <section>
      <h2>Jobs</h2>
      <div class="row">
        <label>
          Name or label <input type="search" onInput={({ currentTarget }) => setText(currentTarget.value)} />
        </label>
        <label>
          State{' '}
          <select onChange={({ currentTarget }) => setState(currentTarget.value)}>
            <option value="">Any</option>
            {Object.entries(STATE_NAMES).map(([value, name]) => (
              <option value={value}>{name}</option>
            ))}
          </select>
        </label>
        <button disabled={ticked.length < 2} onClick={() => (location.hash = `#/compare/${ticked.join('/')}`)}>
          Compare the two ticked jobs
        </button>
      </div>
      <Trouble error={error} />
      {page && jobs.length === 0 && (
        <p class="faint">{state || text ? 'No job fits this filter.' : 'There are no jobs yet.'}</p>
      )}
      {jobs.length > 0 && (
        <table class="plain wide">
          <thead>
            <tr>
              {['Compare', 'Name', 'State', 'Submitted', 'Labels'].map((header) => (
                <th scope="col">{header}</th>
              ))}
              {['Cost or objective', 'Seconds'].map((header) => (
                <th scope="col" class="number">
                  {header}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {jobs.map((job) => (
              <tr key={job.id}>
                <td>
                  <input
                    type="checkbox"
                    aria-label={`Compare ${job.summary.name}`}
                    checked={ticked.includes(job.id)}
                    onChange={() => toggle(job.id)}
                  />
                </td>
                <th scope="row">
                  <a href={`#/jobs/${job.id}`}>{job.summary.name || job.id}</a>
                </th>
                <td>{stateOf(job)}</td>
                <td>{submittedAt(job)}</td>
                <td>{labelsOf(job)}</td>
                <td class="number">{figure(job.figures.objective)}</td>
                <td class="number">{job.figures.seconds.toFixed(1)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {page?.nextPageToken && (
        <p>
          <button onClick={() => setPages(pages + 1)}>Show older jobs</button>
        </p>
      )}
    </section>
  );
}
