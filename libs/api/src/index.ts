export * from './codec';
export * from './enums';
export * from './job';
export * from './model';
export * from './options';
export * from './result';
export * from './scheduling';
export * as wire from './wire';
