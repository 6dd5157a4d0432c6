// Where tasks stand: in the running schedule, under a pin, or in a schedule that a user brings.
import { quote } from '@nint/formats';
import { joined } from '@nint/tables';
import { type Mode, pinAt, type Shop, type Slot, type Task } from '../shop';
import { numbered } from './reading';
import type { RowOf } from './tables';
import type { TimeReader } from './times';

type SlotRow = RowOf<'pinned'>;

/** The modes that hold the resources which a row names. The row's `mode` decides among them, and else counts only alone. */
function modesIn(row: SlotRow, { id, modes }: Task, resourcesById: ReadonlyMap<string, number>): number[] | null {
  const [held, mode] = [row.allNamed('resources', 'resource', resourcesById), row.number('mode')];
  if (mode !== null && mode >= modes.length)
    return row.refuse('mode', `the modes of ${quote(id)} count from 0 to ${modes.length - 1}`);
  if (held === null) return mode === null ? null : [mode];
  const holdsAll = ({ holds }: Mode): boolean => held.every((r) => holds.some(({ of }) => of === r));
  const fitting = [...modes.keys()].filter((m) => holdsAll(modes[m]));
  if (fitting.length === 0)
    return row.refuse('resources', `${quote(id)} cannot run with ${joined(row.values.resources as string[], 'and')}`);
  return mode !== null && fitting.includes(mode) ? [mode] : fitting;
}

export interface ReadSlot {
  readonly row: SlotRow;
  readonly start: number | null;
  /** Null where the row does not tell. */
  readonly modes: readonly number[] | null;
}

/** The rows by their task. `startOf` reads a row's start. */
export function readSlots(
  rows: readonly SlotRow[],
  tasks: readonly Task[],
  resources: readonly { id: string }[],
  startOf: (row: SlotRow) => number | null,
): Map<number, ReadSlot> {
  const slots = new Map<number, ReadSlot>();
  if (rows.length === 0) return slots;
  const [tasksById, resourcesById] = [tasks, resources].map((list) => numbered(list.map(({ id }) => id)));
  for (const row of rows) {
    const [t, start] = [row.named('task', 'task', tasksById), startOf(row)];
    if (start !== null && start < 0) row.refuse('start', 'this is before the start of the plan');
    if (t === null) continue;
    const twin = slots.get(t);
    if (twin) row.refuse('task', `${quote(tasks[t].id)} already stands at ${twin.row.raw.place()}`);
    else slots.set(t, { row, start, modes: modesIn(row, tasks[t], resourcesById) });
  }
  return slots;
}

/** A start and one mode, as a whole schedule must give them. */
export function wholeSlot({ row, start, modes }: ReadSlot, task: Task): Slot {
  const count = modes?.length ?? task.modes.length;
  if (count > 1 && (modes || !(row.has('resources') || row.has('mode'))))
    row.refuse(
      modes ? 'mode' : 'resources',
      `${count} modes of ${quote(task.id)} fit this row; name all its resources, or its mode`,
    );
  return { start: start ?? 0, mode: modes?.[0] ?? 0 };
}

/** The tasks with their places in the running schedule, and their pins. */
export function withSlots(
  { tasks, resources, frozenBefore }: Pick<Shop, 'tasks' | 'resources' | 'frozenBefore'>,
  rows: Record<'published' | 'pinned', readonly SlotRow[]>,
  times: TimeReader,
): Task[] {
  const [published, pinned] = [rows.published, rows.pinned].map((list) =>
    readSlots(list, tasks, resources, (row) => times.moment(row, 'start', 'start')),
  );
  return tasks.map((task, t) => {
    const [running, pin] = [published.get(t), pinned.get(t)];
    if (!running && !pin) return task;
    const slot = running && wholeSlot(running, task);
    const placed = { ...task, ...(slot && { published: slot, isFrozen: slot.start < frozenBefore }) };
    if (!pin) return placed;
    if (!(['start', 'resources', 'mode'] as const).some((column) => pin.row.has(column))) {
      if (!slot)
        pin.row.refuse(undefined, `${quote(task.id)} is not published, so its pin needs a start, resources or a mode`);
      return { ...placed, pin: slot && pinAt(slot) };
    }
    return {
      ...placed,
      pin: { ...(pin.start !== null && { start: pin.start }), ...(pin.modes && { modes: pin.modes }) },
    };
  });
}
