import type { Faults, TextFile } from '@nint/tables';
import type { Shop } from '../../shop';
import { cyclesOf, cycleText } from '../cycles';
import { readJobShop } from './job-shop';
import { beginsWithNumber, linesOf, NumberReader } from './number-lines';
import { isPsplib, readPsplib } from './psplib';

/** A job shop, a flexible job shop or a PSPLIB project. The content tells which. */
export function readPublicFormat(name: string, file: TextFile, faults: Faults): Shop {
  const [lines, reader] = [linesOf(file), new NumberReader(file.name, faults)];
  if (!lines.some(beginsWithNumber)) reader.refuse(undefined, 'expected the numbers of jobs and of machines');
  faults.throwIfAny();
  const shop = (isPsplib(lines) ? readPsplib : readJobShop)(name, lines, reader);
  for (const cycle of cyclesOf(shop.tasks.length, shop.precedences))
    reader.refuse(undefined, cycleText(cycle.map((t) => shop.tasks[t].id)));
  faults.throwIfAny();
  return shop;
}
