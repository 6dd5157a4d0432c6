import type { Schedule, Suggestions } from '@nint/problems/kinds';
import { readable, type RosterView } from '@nint/report/views';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { post } from './api';
import { useTask } from './hooks';
import { Trouble } from './parts';
import type { Cell } from './roster-grid';

/** Someone is sick from `day` until `until`, or else is pinned to `shift`, which is empty for a day off. */
export interface Amendment extends Cell {
  readonly until?: number;
  readonly shift?: string;
}

interface DialogProps {
  readonly id: string;
  readonly view: RosterView;
  readonly schedule: Schedule | undefined;
  readonly cell: Cell;
  /** What the person works on that day. */
  readonly shift: string | undefined;
  readonly onClose: (amendments: Amendment[]) => void;
}

function Cover({ found, onChoose }: { found: Suggestions; onChoose: (employee: string) => void }): JSX.Element {
  const reasonsOf = (reasons: readonly { message: string }[]): string =>
    reasons.map(({ message }) => message).join(' ');
  return (
    <>
      <label>
        <input type="radio" name="cover" defaultChecked onChange={() => onChoose('')} /> Let the replan choose
      </label>
      {found.candidates.length === 0 && (
        <p>Nobody can simply take it. A replan may still find a way, by moving other shifts.</p>
      )}
      {found.candidates.map(({ employee, name, cost, instead, reasons }) => (
        <label>
          <input type="radio" name="cover" onChange={() => onChoose(employee)} /> <b>{name}</b>
          {instead && `, instead of ${instead}`}:{' '}
          {cost === 0 ? 'no extra cost' : `${cost > 0 ? 'costs' : 'saves'} ${readable(Math.abs(cost))}`}
          <small>{reasonsOf(reasons)}</small>
        </label>
      ))}
      {found.blocked.length > 0 && (
        <details>
          <summary>Why {found.blocked.length === 1 ? 'one other' : `${found.blocked.length} others`} cannot</summary>
          <ul>
            {found.blocked.map(({ reasons }) => (
              <li>{reasonsOf(reasons.slice(0, 1))}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

export function CellDialog({ id, view, schedule, cell, shift, onClose }: DialogProps): JSX.Element {
  const [dialog, amendments] = [useRef<HTMLDialogElement>(null), useRef<Amendment[]>([])];
  const [[found, setFound], [cover, setCover]] = [useState<Suggestions | Error | null>(null), useState('')];
  const [[until, setUntil], [pinned, setPinned]] = [useState(cell.day), useState(shift ?? '')];
  useLayoutEffect(() => dialog.current?.showModal(), []);
  useTask('', async () => {
    if (shift === undefined) return;
    setFound(
      await post<Suggestions>(`jobs/${id}/suggest`, { ...cell, shift, schedule }).catch((error: Error) => error),
    );
  });
  const amend = (own: Amendment): void => {
    amendments.current = cover && own.shift !== shift ? [own, { employee: cover, day: cell.day, shift }] : [own];
    dialog.current?.close();
  };
  return (
    <dialog ref={dialog} aria-labelledby="cell-title" onClose={() => onClose(amendments.current)}>
      <h2 id="cell-title">
        {view.nameOf(cell.employee)}, {view.dayName(cell.day)}: {view.shiftName(shift)}
      </h2>
      {shift !== undefined && (
        <fieldset>
          <legend>Who could cover</legend>
          {found === null ? (
            <p>Looking…</p>
          ) : found instanceof Error ? (
            <Trouble error={found} />
          ) : (
            <Cover found={found} onChoose={setCover} />
          )}
        </fieldset>
      )}
      <div class="row">
        <button class="primary" autofocus onClick={() => amend({ ...cell, until })}>
          Report sick
        </button>
        <label>
          until{' '}
          <select onChange={({ currentTarget }) => setUntil(Number(currentTarget.value))}>
            {view.days.slice(cell.day).map(({ day }) => (
              <option value={day}>{view.dayName(day)}</option>
            ))}
          </select>
        </label>
      </div>
      <div class="row">
        <button onClick={() => amend({ ...cell, shift: pinned })}>Pin</button>
        <label>
          this day to{' '}
          <select value={pinned} onChange={({ currentTarget }) => setPinned(currentTarget.value)}>
            <option value="">a day off</option>
            {view.roster.shifts.map((one) => (
              <option value={one.id}>{one.name}</option>
            ))}
          </select>
        </label>
      </div>
      <button onClick={() => dialog.current?.close()}>Close</button>
    </dialog>
  );
}
