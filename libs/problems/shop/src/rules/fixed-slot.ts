// What the rules `frozen`, `pinned` and `change` share: a task that is held to a start, to some modes, or to both.
import { joined } from '@nint/tables';
import type { Pin, Shop, Slot, Task } from '../shop';
import type { ShopProgram } from '../shop-program';
import { momentText, resourceIds, type Timetable } from '../timetable';

function pinOf(slot: Pin | Slot): Pin {
  return 'mode' in slot ? { start: slot.start, modes: [slot.mode] } : slot;
}

export function keepsSlot({ starts, modes }: Timetable, t: number, slot: Pin | Slot): boolean {
  return (
    (slot.start ?? starts[t]) === starts[t] &&
    ('mode' in slot ? slot.mode === modes[t] : (slot.modes?.includes(modes[t]) ?? true))
  );
}

export function slotOf({ starts, modes }: Timetable, t: number): Slot {
  return { start: starts[t], mode: modes[t] };
}

/** Such as "on Mon 1 Mar 06:00 with Lathe 2". */
export function slotText(shop: Shop, task: Task, slot: Pin | Slot): string {
  const { start, modes } = pinOf(slot);
  const words = start === undefined ? [] : [momentText(shop, start)];
  if (modes && (task.modes.length > 1 || start === undefined)) {
    const ids = task.modes.map((mode) => resourceIds(shop, mode));
    const common = ids[modes[0]].filter((id) => modes.every((m) => ids[m].includes(id)));
    const isTelling =
      common.length > 0 && ids.filter((held) => common.every((id) => held.includes(id))).length === modes.length;
    words.push(isTelling ? `with ${joined(common, 'and')}` : `in mode ${joined(modes.map(String), 'or')}`);
  }
  return words.join(' ');
}

export function compileSlot(program: ShopProgram, name: string, t: number, slot: Pin | Slot): void {
  const { start, modes } = pinOf(slot);
  if (start !== undefined) program.row(`${name}.start`, start, program.starts[t], start);
  if (modes)
    program.atMost(
      `${name}.mode`,
      program.overModes(t, (_, place) => Number(!modes.includes(place))),
      0,
    );
}
