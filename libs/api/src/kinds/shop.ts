import type { ShopOverview } from '@nint/problems/kinds';
import * as wire from '../wire';
import { created, defined, type KindCodec } from './codec';

export const shopCodec: KindCodec<wire.Shop> = {
  // `from` is a reserved word in Python, so the protos have other names for it.
  problemFromWire: ({ closures, setups, ...rest }) => ({
    ...rest,
    closures: closures.map(({ start, end, ...row }) => ({ ...row, from: start, to: end })),
    setups: setups.map(({ before, after, ...row }) => ({ ...row, from: before, to: after })),
  }),
  explanationToWire: ({ shop }) => ({ shop: created(wire.ShopOverview, shop) }),
  explanationFromWire: ({ shop }, { byRule, byJob, items }) =>
    shop ? { costs: { byRule, byJob, items }, shop: shop as ShopOverview } : null,
  scheduleFromWire: ({ tasks }) => (tasks.length > 0 ? { tasks: defined(tasks) } : null),
};
