export { type PricedLimit, PricedRows } from './priced-rows';
export { type Column, RestrictedMaster } from './restricted-master';
