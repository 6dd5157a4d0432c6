export { DualSimplex } from './dense/dual-simplex';
export { scaledProgram, type ScaledProgram } from './dense/scaled-program';
export { TableauMemory } from './dense/tableau-memory';
export { Tableau } from './dense/tableau';
export { LpEngines } from './engines';
export { farkasRows } from './farkas';
export { HighsLp } from './highs-lp';
export { type MipStatus, runMip } from './highs-mip';
export { iterationsOf, loadHighs, simplexIterationCost, toHighsModel } from './highs-runtime';
