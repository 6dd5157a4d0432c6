/* eslint-disable @typescript-eslint/no-require-imports -- a kind's library is loaded on first use */
import type * as Commitment from '@nint/problems/commitment';
import { commitmentSignature } from '@nint/problems/commitment/signature';
import type { KindSignature, ProblemKind, Reading } from '@nint/problems/common';
import { modelKind, modelSignature } from '@nint/problems/model/kind';
import type * as Roster from '@nint/problems/roster';
import { rosterSignature } from '@nint/problems/roster/signature';
import type * as Shop from '@nint/problems/shop';
import { shopSignature } from '@nint/problems/shop/signature';

export const shopLibrary = (): typeof Shop => require('@nint/problems/shop');
export const rosterLibrary = (): typeof Roster => require('@nint/problems/roster');
const commitmentLibrary = (): typeof Commitment => require('@nint/problems/commitment');

/** Written out, since a type derived from the list would put every kind's internals in the package's declarations. */
export type KindName = 'model' | 'shop' | 'roster' | 'commitment';

/** Every kind of problem. A file belongs to the first whose signature claims it, and to `model` if none does. */
const KINDS: Record<KindName, KindSignature & { load(): ProblemKind }> = {
  model: { ...modelSignature, load: () => modelKind },
  shop: { ...shopSignature, load: () => shopLibrary().shopKind },
  roster: { ...rosterSignature, load: () => rosterLibrary().rosterKind },
  commitment: { ...commitmentSignature, load: () => commitmentLibrary().commitmentKind },
};

export const KIND_NAMES = Object.keys(KINDS) as KindName[];

/** A problem of any kind, as it was read. Only its kind looks inside `problem`. */
export interface Instance extends Reading {
  readonly kind: KindName;
}

export function isKindName(name: string): name is KindName {
  return Object.hasOwn(KINDS, name);
}

export function signatureOf(name: KindName): KindSignature {
  return KINDS[name];
}

export function kindNamed(name: KindName): ProblemKind {
  if (!isKindName(name)) throw new RangeError(`this release knows no kind of problem called ${JSON.stringify(name)}`);
  return KINDS[name].load();
}
