export { shopKind } from './kind';
export type * from './read/definition';
export { readShop } from './read/read-shop';
export { dispatchingCosts } from './sequence/plain-rules';
