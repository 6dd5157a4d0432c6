// The small pieces that several pages share.
import { readable } from '@nint/report/views';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { type Fault, type Job, Refusal, type Result } from './api';

const VERDICTS: Record<Result['status'], string> = {
  optimal: 'Verified, and proved best',
  feasible: 'Verified',
  infeasible: 'Proved impossible',
  unbounded: 'Proved unbounded',
  no_solution: 'No solution found',
};

export const STATE_NAMES: Record<Job['state'], string> = {
  queued: 'Waiting',
  running: 'Running',
  succeeded: 'Finished',
  failed: 'Failed',
  cancelled: 'Stopped',
};

export const figure = (value: number | null | undefined): string => (typeof value === 'number' ? readable(value) : '–');

export const classes = (...names: unknown[]): string => names.filter(Boolean).join(' ');

export function submittedAt({ createdAt }: Job): string {
  return new Date(createdAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function stateOf({ state, queuePosition }: Job): string {
  return queuePosition ? `Waiting, number ${queuePosition} in the queue` : STATE_NAMES[state];
}

/** A page's title. It takes the focus, so that a keyboard or a screen reader goes on from there. */
export function Heading({ children }: { children: string }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  useEffect(() => void (document.title = `${children} · nint`), [children]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children}
    </h1>
  );
}

export function Facts({ job, result }: { job: Job; result?: Result | null }): JSX.Element {
  const { objective, bound, gap, seconds } = job.figures;
  const isModel = job.summary.kind === 'model';
  const facts: [string, string | false | null | undefined][] = [
    ['State', stateOf(job)],
    ['Answer', result && VERDICTS[result.status]],
    [isModel ? 'Objective' : 'Cost', figure(objective)],
    ['Proved bound', figure(bound)],
    ['Gap', isModel && gap !== null && `${readable(100 * gap)}%`],
    ['Changes', result?.changes && String(result.changes.length)],
    ['Time', `${seconds.toFixed(1)} s`],
  ];
  return (
    <dl class="facts">
      {facts.map(
        ([label, value]) =>
          value && (
            <div key={label}>
              <dt>{label}</dt>
              <dd aria-live={label === 'State' ? 'polite' : undefined}>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** The first cell of each row heads it. Numbers are set to the right. */
export function Table({
  headers,
  rows,
}: {
  headers: string[];
  rows: readonly (readonly ComponentChildren[])[];
}): JSX.Element {
  const alignment = headers.map((_, k) => (rows.some((row) => typeof row[k] === 'number') ? 'number' : undefined));
  const shown = (cell: ComponentChildren): ComponentChildren => (typeof cell === 'number' ? readable(cell) : cell);
  return (
    <table class="plain">
      <thead>
        <tr>
          {headers.map((header, k) => (
            <th scope="col" class={alignment[k]}>
              {header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([first, ...rest]) => (
          <tr>
            <th scope="row">{shown(first)}</th>
            {rest.map((cell, k) => (
              <td class={alignment[k + 1]}>{shown(cell)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Sentences({ title, items }: { title: string; items: readonly string[] }): JSX.Element | null {
  if (items.length === 0) return null;
  return (
    <section>
      <h2>{title}</h2>
      <ul>
        {items.map((item) => (
          <li>{item}</li>
        ))}
      </ul>
    </section>
  );
}

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

/** The rows around a fault as a spreadsheet shows them, with its cell marked. */
function Excerpt({ fault: { excerpt = [], row, column } }: { fault: Fault }): JSX.Element {
  const width = Math.max(...excerpt.map(({ cells }) => cells.length));
  const letters = Array.from({ length: width }, (_, k) => lettersOf(k));
  return (
    <div class="scrolls">
      <table class="sheet">
        {width > 1 && (
          <thead>
            <tr>
              <td />
              {letters.map((letter) => (
                <th scope="col">{letter}</th>
              ))}
            </tr>
          </thead>
        )}
        <tbody>
          {excerpt.map((line) => (
            <tr>
              <th scope="row">{line.row}</th>
              {letters.map((letter, k) => {
                const isFaulty = line.row === row && (column ?? letter) === letter;
                return (
                  <td class={classes(isFaulty && 'faulty')}>
                    {isFaulty ? <mark>{line.cells[k] || '(empty)'}</mark> : line.cells[k]}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Trouble({ error }: { error?: Error | null }): JSX.Element | null {
  if (!error) return null;
  const faults = error instanceof Refusal ? error.faults : [];
  if (faults.length === 0)
    return (
      <p role="alert" class="alert">
        {error.message}
      </p>
    );
  const placeOf = ({ file, row, column }: Fault): string =>
    column ? `${file}, cell ${column}${row}: ` : `${file}, line ${row}: `;
  return (
    <section role="alert" class="alert">
      <b>{faults.length === 1 ? 'Mend this, and try again.' : `Mend these ${faults.length} faults, and try again.`}</b>
      <ol>
        {faults.map((fault) => (
          <li>
            {fault.file && <b>{placeOf(fault)}</b>}
            {fault.message}
            {!!fault.excerpt?.length && <Excerpt fault={fault} />}
          </li>
        ))}
      </ol>
    </section>
  );
}

export function Seconds(props: { label: string; value: number; onChange: (seconds: number) => void }): JSX.Element {
  return (
    <label>
      {props.label}{' '}
      <input
        type="number"
        min={1}
        defaultValue={String(props.value)}
        onInput={({ currentTarget }) => props.onChange(Number(currentTarget.value))}
      />{' '}
      seconds
    </label>
  );
}
