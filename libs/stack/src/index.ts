export { ROOT } from './cache';
export { chromiumProgram } from './chromium';
export { HealthProbe, untilHealth } from './health';
export { freePort, Part } from './part';
export { pythonTools } from './python';
export { CLI, NatsServer, type Role, ROLES, Server, Stack } from './stack';
export { marketSplit, smallModel, wideModel } from './workloads';
