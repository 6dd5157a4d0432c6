import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { download, isOver, type Job, post, remove, type Result } from './api';
import { type Action, openJob, useAction, useJob, useMoves } from './hooks';
import { Facts, Heading, Seconds, Sentences, Trouble } from './parts';
import { ProgressChart } from './progress-chart';
import { RosterEditor } from './roster-editor';
import { Costs, Solution } from './solution';

const MORE_SECONDS = 30;

function Downloads({ job, result, action }: { job: Job; result?: Result | null; action: Action }): JSX.Element {
  const isSolved = typeof result?.objective === 'number';
  const formats = [
    ['xlsx', isSolved && 'Workbook'],
    ['csv', isSolved && 'CSV'],
    ['ics', result?.roster && 'Calendar'],
    ['html', result && 'Report'],
    ['json', result && 'JSON'],
  ] as const;
  const save = (path: string, ending: string): void =>
    action.run(() => download(`jobs/${job.id}/${path}`, `${job.summary.name}.${ending}`));
  return (
    <div class="row" role="group" aria-label="Download">
      Download
      {formats.map(
        ([format, title]) =>
          title && (
            <button key={format} class="small" onClick={() => save(`solution?format=${format}`, format)}>
              {title}
            </button>
          ),
      )}
      <button key="input" class="small" onClick={() => save('input', 'input')}>
        Input
      </button>
    </div>
  );
}

function Controls({ job, result }: { job: Job; result?: Result | null }): JSX.Element {
  const [action, [seconds, setSeconds]] = [useAction(), useState(MORE_SECONDS)];
  const stop = (): Promise<Job> => post(`jobs/${job.id}/cancel`);
  const giveMoreTime = async (): Promise<void> => {
    await stop();
    openJob(await post(`jobs/${job.id}/resubmit?timeLimit=${seconds}&label=step=more-time`));
  };
  const erase = async (): Promise<void> => {
    if (!confirm('Delete this job, with its input and its result?')) return;
    await remove(job.id);
    location.hash = '#/';
  };
  const isProved = result && result.status !== 'feasible' && result.status !== 'no_solution';
  return (
    <>
      <div class="row apart">
        <div class="row">
          {!isOver(job) && (
            <button class="primary" onClick={() => action.run(stop)}>
              Stop
            </button>
          )}
          {!isProved && <button onClick={() => action.run(giveMoreTime)}>Give more time</button>}
          {!isProved && <Seconds label="Another" value={seconds} onChange={setSeconds} />}
          {isOver(job) && <button onClick={() => action.run(erase)}>Delete</button>}
        </div>
        <Downloads job={job} result={result} action={action} />
      </div>
      <Trouble error={action.error} />
    </>
  );
}

export function JobPage({ id }: { id: string }): JSX.Element {
  const [{ job, result, error }, moves] = [useJob(id), useMoves(id)];
  if (!job) return error ? <Trouble error={error} /> : <p role="status">Loading…</p>;
  const { conflict, diagnosis, warnings = [] } = result ?? {};
  const messagesOf = (items: readonly { message: string }[]): string[] => items.map(({ message }) => message);
  return (
    <>
      <header>
        <div>
          <Heading>{job.summary.name || 'Job'}</Heading>
          <Facts job={job} result={result} />
        </div>
        <ProgressChart moves={moves.map(({ figures }) => figures)} now={job.figures} />
      </header>
      <Controls job={job} result={result} />
      <Trouble error={error ?? (job.failure === null ? null : new Error(`The job failed: ${job.failure}.`))} />
      {!result && <p class="faint">There is no solution yet. The first will appear here.</p>}
      {conflict && (
        <Sentences title="These rules cannot all hold" items={[conflict.summary, ...messagesOf(conflict.rules)]} />
      )}
      {diagnosis && (
        <Sentences title="Why there is no answer" items={[diagnosis.summary, ...messagesOf(diagnosis.items)]} />
      )}
      {result?.roster ? (
        <RosterEditor id={id} result={result} roster={result.roster} />
      ) : (
        result && <Solution result={result} />
      )}
      {result && <Costs result={result} />}
      <Sentences title="Warnings" items={warnings} />
    </>
  );
}
