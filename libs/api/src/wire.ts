// The messages as they travel. `npm run build` generates them from proto/.
export * from './generated/nint/v1/commitment';
export * from './generated/nint/v1/intake';
export * from './generated/nint/v1/job';
export * from './generated/nint/v1/model';
export * from './generated/nint/v1/options';
export * from './generated/nint/v1/result';
export * from './generated/nint/v1/roster';
export * from './generated/nint/v1/rounding';
export * from './generated/nint/v1/schedule';
export * from './generated/nint/v1/shop';
export * from './generated/nint/v1/shop_schedule';
export * from './generated/nint/v1/solver';
export * from './generated/nint/v1/strategy';
