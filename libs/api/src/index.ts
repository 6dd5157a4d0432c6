export * from './codec';
export * from './enums';
export * from './job';
export * from './model';
export * from './options';
export * from './result';
export { problemFromWire, scheduleFromWire, scheduleToWire } from './kinds';
export * as wire from './wire';
export { created, defined } from './kinds/codec';
