export type { CommitmentDefinition, RenewableDefinition, ThermalDefinition } from './definition';
export { commitmentKind } from './kind';
