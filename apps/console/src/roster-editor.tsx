// A roster that a planner amends cell by cell, and then replans.
import type { RosterOverview } from '@nint/problems/kinds';
import { RosterView } from '@nint/report/views';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { post, type Result } from './api';
import { type Amendment, CellDialog } from './cell-dialog';
import { openJob, useAction } from './hooks';
import { Trouble } from './parts';
import { type Cell, RosterGrid } from './roster-grid';

const REPLAN_SECONDS = 10;
/** A list of no more stands open. */
const FEW_CHANGES = 12;

const covers = ({ employee, day, until = day }: Amendment, cell: Cell): boolean =>
  employee === cell.employee && day <= cell.day && cell.day <= until;

function sentenceOf(view: RosterView, { employee, day, until, shift }: Amendment): string {
  const [name, first] = [view.nameOf(employee), view.dayName(day)];
  if (until === undefined) return `${name} is pinned to ${shift ? view.shiftName(shift) : 'a day off'} on ${first}.`;
  return until === day ? `${name} is sick on ${first}.` : `${name} is sick from ${first} to ${view.dayName(until)}.`;
}

function requestOf(amendments: readonly Amendment[], frozenBefore: number): object {
  return {
    leave: amendments.flatMap(({ employee, day, until }) =>
      until === undefined ? [] : { employee, from: day, to: until },
    ),
    pinned: amendments.flatMap(({ employee, day, until, shift }) =>
      until === undefined ? { employee, day, shift: shift || undefined } : [],
    ),
    frozenBefore,
  };
}

export function RosterEditor({
  id,
  result,
  roster,
}: {
  id: string;
  result: Result;
  roster: RosterOverview;
}): JSX.Element {
  const [[amendments, setAmendments], [picked, setPicked]] = [useState<Amendment[]>([]), useState<Cell | null>(null)];
  const [action, [isFrozen, setFrozen]] = [useAction(), useState(true)];
  const view = new RosterView(roster, result);
  const firstDay = Math.min(...amendments.map(({ day }) => day));
  const add = (added: Amendment[]): void => {
    const isKept = (old: Amendment): boolean => !added.some((one) => covers(one, old) || covers(old, one));
    setAmendments([...amendments.filter(isKept), ...added]);
    setPicked(null);
  };
  const markOf = (cell: Cell): string | undefined => {
    const amendment = amendments.find((one) => covers(one, cell));
    return amendment && (amendment.until === undefined ? `pin ${amendment.shift || 'off'}` : 'sick');
  };
  // What is replanned must be the roster that the planner sees, so a search that still runs is stopped first.
  const replan = async (): Promise<void> => {
    await post(`jobs/${id}/cancel`);
    const request = { ...requestOf(amendments, isFrozen ? firstDay : 0), published: result.schedule };
    openJob(await post(`jobs/${id}/replan?timeLimit=${REPLAN_SECONDS}&label=step=replan`, request));
  };
  const changes = (result.changes ?? []).map(
    ({ employee, day, before, after }) =>
      `${view.nameOf(employee)}, ${view.dayName(day)}: ${view.shiftName(before)} → ${view.shiftName(after)}`,
  );
  return (
    <>
      {result.changes?.length === 0 && <p>Nothing had to change.</p>}
      {changes.length > 0 && (
        <details open={changes.length <= FEW_CHANGES}>
          <summary>{changes.length === 1 ? 'One change' : `${changes.length} changes`}</summary>
          <ul class="changes">
            {changes.map((change) => (
              <li>{change}</li>
            ))}
          </ul>
        </details>
      )}
      <RosterGrid result={result} roster={roster} markOf={markOf} onPick={setPicked} />
      {picked && (
        <CellDialog
          id={id}
          view={view}
          schedule={result.schedule}
          cell={picked}
          shift={view.shiftOn(picked.employee, picked.day)?.id}
          onClose={add}
        />
      )}
      {amendments.length > 0 && (
        <section class="card pending" aria-label="Amendments">
          <ul>
            {amendments.map((amendment) => (
              <li>
                {sentenceOf(view, amendment)}{' '}
                <button class="small" onClick={() => setAmendments(amendments.filter((other) => other !== amendment))}>
                  Undo
                </button>
              </li>
            ))}
          </ul>
          <div class="row">
            <button class="primary" onClick={() => action.run(replan)}>
              Replan
            </button>
            <label>
              <input type="checkbox" checked={isFrozen} onChange={() => setFrozen(!isFrozen)} /> Move nothing before{' '}
              {view.dayName(firstDay)}
            </label>
          </div>
          <Trouble error={action.error} />
        </section>
      )}
    </>
  );
}
