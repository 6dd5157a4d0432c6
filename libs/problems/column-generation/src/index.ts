export { type PricedLimit, PricedRows } from './priced-rows';
export { type Column, Mixture } from './restricted-master';
