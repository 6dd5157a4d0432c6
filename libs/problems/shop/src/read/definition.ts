// A shop as JSON, and as a program holds it. docs/shop-files.md describes each field.

/** A number in the plan's `timeUnit`, or a text such as "1:30", "90 min" or "2 h". */
export type ShopSpan = number | string;
/** A date such as "2027-03-01", with or without a time; or in a plan without dates, a span from its start. */
export type ShopMoment = number | string;
type Names = string | readonly string[];

export interface ShopSettings {
  readonly formatVersion?: number;
  readonly name?: string;
  readonly start?: string;
  readonly end?: ShopMoment;
  readonly timeZone?: string;
  readonly dateOrder?: 'dmy' | 'mdy';
  readonly timeUnit?: 'minutes' | 'hours' | 'days';
  readonly pauses?: boolean;
  readonly frozenBefore?: ShopMoment;
  readonly makespanWeight?: number;
  readonly tardinessWeight?: number;
  readonly lateJobWeight?: number;
  readonly flowTimeWeight?: number;
  readonly setupWeight?: number;
  readonly modeCostWeight?: number;
  readonly changeWeight?: number;
}

export interface JobDefinition {
  readonly id: string;
  readonly name?: string;
  readonly release?: ShopMoment;
  readonly due?: ShopMoment;
  readonly deadline?: ShopMoment;
  readonly priority?: number;
  readonly family?: string;
  readonly like?: string;
}

/** What a task needs. Each machine, with each worker, is one mode. */
export interface WorkDefinition {
  readonly duration?: ShopSpan;
  readonly machine?: Names;
  readonly worker?: Names;
  /** Such as "Fitters:2". */
  readonly needs?: Names;
  readonly spends?: Names;
  readonly cost?: number;
}

export interface TaskDefinition extends WorkDefinition {
  readonly id?: string;
  readonly job?: string;
  readonly step?: number;
  readonly name?: string;
  readonly family?: string;
  readonly pauses?: boolean;
  readonly after?: Names;
  readonly minLag?: ShopSpan;
  readonly maxLag?: ShopSpan;
}

export interface ModeDefinition extends WorkDefinition {
  readonly task: string;
}

export interface PrecedenceDefinition {
  readonly before: string;
  readonly after: string;
  readonly minLag?: ShopSpan;
  readonly maxLag?: ShopSpan;
}

export interface ResourceDefinition {
  readonly id: string;
  readonly name?: string;
  readonly capacity?: number;
  readonly groups?: Names;
  readonly calendar?: string;
  readonly initialFamily?: string;
}

export interface BudgetDefinition {
  readonly id: string;
  readonly limit: number;
}

export interface CalendarDefinition {
  readonly calendar: string;
  readonly days?: Names;
  readonly start?: string;
  readonly end?: string;
}

export interface ClosureDefinition {
  readonly resource?: Names;
  readonly from: ShopMoment;
  readonly to?: ShopMoment;
  readonly reason?: string;
}

export interface SetupDefinition {
  readonly resource?: Names;
  readonly from?: Names;
  readonly to?: Names;
  readonly time: ShopSpan;
}

/** Where a task stands in the running schedule, or is pinned. */
export interface SlotDefinition {
  readonly task: string;
  readonly start?: ShopMoment;
  readonly resources?: Names;
  readonly mode?: number;
}

export interface ShopTables {
  readonly jobs?: readonly JobDefinition[];
  readonly tasks: readonly TaskDefinition[];
  readonly modes?: readonly ModeDefinition[];
  readonly precedences?: readonly PrecedenceDefinition[];
  readonly resources?: readonly ResourceDefinition[];
  readonly budgets?: readonly BudgetDefinition[];
  readonly calendars?: readonly CalendarDefinition[];
  readonly closures?: readonly ClosureDefinition[];
  readonly setups?: readonly SetupDefinition[];
  readonly published?: readonly SlotDefinition[];
  readonly pinned?: readonly SlotDefinition[];
}

export interface ShopDefinition extends ShopSettings, ShopTables {}
