export { ROOT } from './cache';
export { chromiumProgram } from './chromium';
export { HealthProbe, untilHealth } from './health';
export { NatsServer } from './nats-server';
export { CLI, Stack } from './stack';
export { allMishaps, runFaults } from './trials/faults';
export { runLoad } from './trials/load';
export { quantile } from './trials/verdicts';
export { marketSplit, smallModel } from './workloads';
