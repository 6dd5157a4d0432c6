// Machines and projects as a kind of problem.
import type { Reading } from '@nint/problems/common';
import { scheduleKind, type ScheduleProblem } from '@nint/problems/schedule';
import { processDateOrder } from '@nint/tables';
import { compileShop, timetableCost } from './assess';
import { explainShop } from './explain/explain';
import { SHOP_LANES } from './lanes';
import { readShopSchedule } from './read/read-schedule';
import { readReplan, type ReadShop, shopFromJson, shopFromSource } from './read/read-shop';
import { SHOP_TABLES } from './read/tables';
import { type Placement, placementAt, pointOf, type Shop } from './shop';
import { shopFromStored, storedShop } from './stored';
import { Timetable } from './timetable';

function readingOf({ shop, warnings }: ReadShop): Reading<Shop> {
  return { name: shop.name, sense: 'min', problem: shop, warnings };
}

export const shopProblem: ScheduleProblem<Shop> = {
  lanes: SHOP_LANES,
  reason:
    'Precedences, capacities, calendars and setups hold in every schedule that is searched, while deadlines, greatest lags and budgets are penalised.',
  sharesFirstSolution: false,
  read: async (source) => readingOf(await shopFromSource(source)),
  fromJson: (value) => readingOf(shopFromJson(value)),
  /** A server is sent neither a folder nor `--date-order`. */
  async portable(source) {
    if (source.type === 'file' && !processDateOrder()) return null;
    const { definition, warnings } = await shopFromSource(source);
    return { json: definition(), warnings };
  },
  /** `published.csv` is the one table that a result is meant to become. */
  isInputFile: (name) =>
    SHOP_TABLES.names.some((table) => table !== 'published' && name.toLowerCase() === `${table}.csv`),
  async replan(source, publishedPath, amendments) {
    const read = await readReplan(source, publishedPath, amendments);
    return { reading: readingOf(read), json: read.definition() };
  },
  sizeOf: ({ tasks }) => ({ variables: 2 * tasks.length, integers: 2 * tasks.length, constraints: 0 }),
  store: storedShop,
  restore: shopFromStored,
  costOf(shop, x) {
    const placement = placementAt(shop, x);
    return placement ? timetableCost(new Timetable(shop, placement)) : Infinity;
  },
  explain: (shop, x) => explainShop(new Timetable(shop, placementAt(shop, x) as Placement)),
  readSchedule: readShopSchedule,
  compile(shop) {
    const program = compileShop(shop);
    return { model: program.model(shop.name), decode: (x) => pointOf(program.placementAt(x)) };
  },
};

export const shopKind = scheduleKind(shopProblem);
