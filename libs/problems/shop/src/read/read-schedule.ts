// Schedules that a user brings: to check, to start from, or to replan.
import type { Remark, ScheduleVerdict } from '@nint/problems/common';
import { documentOf, listIn, newNotes, type ReadSchedule, type ScheduleSource } from '@nint/problems/schedule';
import {
  type InputFile,
  joined,
  processDateOrder,
  type RawRow,
  Row,
  rowsOfJson,
  rowsOfSheet,
  type SheetNotes,
} from '@nint/tables';
import { explainShop } from '../explain/explain';
import { newPlacement } from '../search-context';
import { pointOf, type Shop } from '../shop';
import { momentText, Timetable } from '../timetable';
import { readSlots, wholeSlot } from './read-slots';
import { SHOP_TABLES, TABLES } from './tables';
import { dateOrderIn, TimeReader } from './times';

/** These stand in the files that `--output` writes, and follow from the others. */
const DERIVED_COLUMNS = Object.fromEntries(
  ['job', 'name', 'family', 'end', 'critical', 'formatVersion'].map((key) => [
    key,
    { type: 'text', description: '', isExactOnly: true } as const,
  ]),
);
const JSON_KEYS = ['id', 'mode', 'start', 'end', 'resources', 'startTime', 'endTime'];
const MAX_NAMED = 10;

/** The rows of a schedule as the table `published` has them. JSON counts in ticks, which are turned into such cells. */
export function slotRows(source: ScheduleSource, { dates, timeline }: TimeReader, notes: SheetNotes): RawRow[] {
  const document = documentOf(source);
  if (!document)
    return rowsOfSheet(
      SHOP_TABLES.sheetOfFile('published', source as InputFile, notes),
      { ...TABLES.published, ...DERIVED_COLUMNS },
      notes,
    );
  const cellOf = (tick: unknown): unknown => {
    if (typeof tick !== 'number' || timeline.tick === 'unit' || !Number.isInteger(tick) || Math.abs(tick) > 1e7)
      return tick;
    return dates.isDated ? dates.cell(tick) : timeline.tick === 'day' ? tick : `${tick} min`;
  };
  return rowsOfJson(document, ['schedule', 'tasks'], listIn(document, 'tasks'), JSON_KEYS, notes.faults).map(
    ({ cells, place }) => ({
      cells: {
        task: cells.id,
        start: cellOf(cells.start),
        mode: cells.mode,
        resources: cells.mode === undefined ? cells.resources : undefined,
        endTick: cells.end,
      },
      place: (column) => place(column === 'task' ? 'id' : column),
    }),
  );
}

export function readShopSchedule(shop: Shop, source: ScheduleSource, kind: 'whole' | 'relaxed'): ReadSchedule {
  const notes = newNotes();
  const raws = slotRows(source, new TimeReader(shop.timeline, 1, null), notes);
  const times = new TimeReader(shop.timeline, shop.unit ?? 1, processDateOrder() ?? dateOrderIn(raws));
  const rows = raws.map((raw) => new Row(raw, TABLES.published, notes.faults));
  const slots = readSlots(rows, shop.tasks, shop.resources, (row) => times.moment(row, 'start', 'start'));
  const placement = newPlacement(shop.tasks.length);
  for (const [t, slot] of slots)
    ({ start: placement.starts[t], mode: placement.modes[t] } = wholeSlot(slot, shop.tasks[t]));
  const missing = shop.tasks.filter((_, t) => !slots.has(t)).map(({ id }) => id);
  if (missing.length > 0 && kind === 'whole') {
    const named =
      missing.length > MAX_NAMED ? [...missing.slice(0, MAX_NAMED), `${missing.length - MAX_NAMED} more`] : missing;
    notes.faults.add(
      () =>
        `${'name' in source ? source.name : 'schedule'}: every task needs a row, but there is none for ${joined(named, 'and')}`,
    );
  }
  notes.faults.throwIfAny();
  const check = (): ScheduleVerdict => {
    const table = new Timetable(shop, placement);
    const wrongEnds = [...slots].flatMap(([t, { row }]): Remark[] => {
      const [{ id }, end] = [shop.tasks[t], row.raw.cells.endTick ?? table.ends[t]];
      return end === table.ends[t]
        ? []
        : [
            {
              rule: 'duration',
              task: id,
              message: `${table.startText(t)}, so it ends ${momentText(shop, table.ends[t], 'end')}, but its "end" is ${String(end)}.`,
            },
          ];
    });
    const verdict = explainShop(table);
    return {
      ...verdict,
      feasible: verdict.feasible && wrongEnds.length === 0,
      violations: [...wrongEnds, ...verdict.violations],
    };
  };
  return { x: pointOf(placement), check, warnings: notes.warnings };
}
