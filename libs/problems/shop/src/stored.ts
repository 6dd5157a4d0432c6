// A shop as jobs and backups hold it. These keys never change: when `Shop` does, change the two functions below. A field
// may be added if it is optional. A stored solution is the starts, and then the modes.
import type { Shop } from './shop';

type Demands = readonly { readonly of: number; readonly units: number }[];
type Named<Fields> = Readonly<{ id: string; name?: string } & Fields>;
type Numbers<Key extends string> = Readonly<Record<Key, number>>;

interface StoredTask extends Named<Numbers<'job' | 'family'>> {
  readonly modes: readonly (Numbers<'duration' | 'cost'> & Readonly<Record<'holds' | 'spends', Demands>>)[];
  readonly pauses: boolean;
  readonly published?: Numbers<'start' | 'mode'>;
  readonly isFrozen?: boolean;
  readonly pin?: { readonly start?: number; readonly modes?: readonly number[] };
}

export interface StoredShop extends Numbers<'horizon' | 'frozenBefore'> {
  readonly name: string;
  readonly timeline: { readonly tick: 'unit' | 'minute' | 'day'; readonly start?: string; readonly timeZone: string };
  readonly unit?: number;
  readonly jobs: readonly Named<Numbers<'release' | 'due' | 'deadline' | 'priority'>>[];
  readonly tasks: readonly StoredTask[];
  readonly precedences: readonly Numbers<'before' | 'after' | 'minLag' | 'maxLag'>[];
  readonly resources: readonly Named<
    Numbers<'capacity' | 'calendar' | 'setups' | 'initialFamily' | 'preparedFamily'>
  >[];
  readonly budgets: readonly Named<Numbers<'limit'>>[];
  readonly families: readonly string[];
  readonly breaks: readonly Int32Array[];
  readonly closures: readonly (Numbers<'from' | 'to'> & {
    readonly resources: readonly number[];
    readonly reason: string;
  })[];
  readonly setups: readonly Int32Array[];
  readonly weights: Numbers<'makespan' | 'tardiness' | 'lateJobs' | 'flowTime' | 'setupTime' | 'modeCost' | 'change'>;
}

export const storedShop = (shop: Shop): StoredShop => shop;
export const shopFromStored = (stored: StoredShop): Shop => stored;
