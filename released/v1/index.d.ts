/** x = 0, or lower ≤ x ≤ upper. With an integer x it is semi-integer. The interval does not hold 0. */
export interface SemiVariable {
	readonly variable: number;
	readonly lower: number;
	readonly upper: number;
}
/** A special ordered set. Of type 1, at most one member is not zero; of type 2, at most two, which are neighbours. */
export interface OrderedSet {
	readonly name: string;
	readonly type: 1 | 2;
	/** By ascending weight. */
	readonly variables: readonly number[];
	readonly weights: readonly number[];
}
/** Where the binary `variable` equals `value`, the body of `row` lies between these sides. */
export interface Indicator {
	readonly row: number;
	readonly variable: number;
	readonly value: 0 | 1;
	readonly lower: number;
	readonly upper: number;
}
/**
 * The either-or conditions of a problem. Without them the problem is a relaxation of itself: a semi-continuous
 * variable's own bounds also hold 0, and an indicator row's own sides are infinite. So a bound that ignores them is
 * still true, but a solution or an export that does is not.
 */
export interface Logic {
	readonly semis: readonly SemiVariable[];
	readonly sets: readonly OrderedSet[];
	readonly indicators: readonly Indicator[];
}
declare enum Op {
	Constant = 0,
	Variable = 1,
	Add = 2,
	Subtract = 3,
	Multiply = 4,
	Divide = 5,
	Power = 6,
	Min = 7,
	Max = 8,
	Negate = 9,
	/** A power whose exponent is the node's constant. */
	Raise = 10,
	Sqrt = 11,
	Exp = 12,
	Log = 13,
	Abs = 14,
	Sin = 15,
	Cos = 16
}
/** Nodes in postfix order. The last operand of a node is the node before it. */
export interface Nodes {
	readonly op: ArrayLike<Op>;
	/** A variable's number; or, for a node with two operands, how far back its first one stands. */
	readonly link: ArrayLike<number>;
	/** A constant's value, or the exponent of `Raise`. */
	readonly constant: ArrayLike<number>;
}
/**
 * What is neither linear nor quadratic in a problem: for the objective and for each row, a weighted sum of terms.
 * A term is undefined, and a point is no solution, wherever any of its nodes has no finite value.
 */
export interface Expressions extends Nodes {
	readonly op: Uint8Array;
	readonly link: Int32Array;
	readonly constant: Float64Array;
	/** Row i has the terms from `termStart[i + 1]` up to `termStart[i + 2]`. The objective, as row −1, comes first. */
	readonly termStart: Int32Array;
	/** Term t has the nodes from `nodeStart[t]` up to `nodeStart[t + 1]`. The last is its value. */
	readonly nodeStart: Int32Array;
	readonly weight: Float64Array;
	/** Takes a negative operand of a root or a logarithm as the least positive number. Never set for a solution. */
	readonly isExtended?: boolean;
}
/** Compressed sparse lines: line i holds the entries `start[i]` to `start[i + 1] - 1`. */
export interface SparseMatrix {
	readonly start: Int32Array;
	readonly index: Int32Array;
	readonly value: Float64Array;
}
/** The sum of `value[k] · x[first[k]] · x[second[k]]`. Each pair stands once, with `first[k] ≤ second[k]`. */
export interface Products {
	readonly first: Int32Array;
	readonly second: Int32Array;
	readonly value: Float64Array;
}
/** The products of all rows: row i has those from `start[i]` to `start[i + 1] - 1`. */
export interface RowProducts extends Products {
	readonly start: Int32Array;
}
/**
 * The numbers of a model, with no names. It is always minimised:
 *
 *     min offset + cost·x + products(x) + expressions(x)
 *     rowLower ≤ rows·x + rowProducts(x) + expressions(x) ≤ rowUpper
 *     lower ≤ x ≤ upper,   x_j whole where integer[j] = 1
 *
 * A missing bound is ±Infinity. No stored coefficient is zero, and a row's indices ascend.
 */
export interface Problem {
	readonly variableCount: number;
	readonly rowCount: number;
	readonly lower: Float64Array;
	readonly upper: Float64Array;
	readonly integer: Uint8Array;
	readonly offset: number;
	readonly cost: Float64Array;
	readonly products: Products;
	readonly rows: SparseMatrix;
	readonly rowProducts: RowProducts;
	readonly rowLower: Float64Array;
	readonly rowUpper: Float64Array;
	/** Absent from a linear or quadratic problem. Code that cannot take them into account must stand aside. */
	readonly expressions?: Expressions;
	/** The constant that was moved from each row's expression to its sides, which must not widen the row's tolerance. */
	readonly rowConstant?: Float64Array;
	/** Semi-continuous variables, SOS sets and indicator rows. Only a user's own problem has them, and never a plan's. */
	readonly logic?: Logic;
}
export type Sense = "min" | "max";
/** A user's model. With `sense: 'max'`, `problem` holds the negated objective. */
export interface Model {
	readonly name: string;
	readonly sense: Sense;
	readonly variableNames: readonly string[];
	readonly rowNames: readonly string[];
	readonly problem: Problem;
	/** What the reader had to assume, in sentences. */
	readonly warnings: readonly string[];
}
/** Bad input or settings: the user's to mend. The message is complete, and is shown with no stack trace. */
export declare class InputError extends Error {
	readonly name: string;
}
export interface Limits {
	/** The length of a file, as it is stored. */
	readonly bytes: number;
	/** The length of a compressed file's content. */
	readonly unpackedBytes: number;
	readonly variables: number;
	readonly rows: number;
	/** The linear and quadratic terms of the rows, the products of the objective, and the members of SOS sets. */
	readonly nonzeros: number;
	/** The days of a roster, or the periods of a commitment problem. */
	readonly horizon: number;
	/** How deeply an expression nests. */
	readonly expressionDepth: number;
}
/** Input with names of ordinary length that crosses one of these is refused within 2 GiB of memory. */
export declare const DEFAULT_LIMITS: Limits;
/** Input that is past a limit. The services answer it with RESOURCE_EXHAUSTED. */
export declare class LimitError extends InputError {
	readonly name: string;
}
/** Holds for this thread, and for every thread that is started from it afterwards. */
export declare function setProcessLimits(given: Partial<Limits>): void;
declare const FORMATS: readonly [
	"mps",
	"lp",
	"qplib",
	"json",
	"maxcut"
];
export type Format = (typeof FORMATS)[number];
/** No bound is `null`, an infinity, or an infinity spelt out. */
export type JsonBound = number | null | "inf" | "+inf" | "-inf" | "Infinity" | "-Infinity";
export interface JsonVariable {
	readonly name: string;
	/** By default `continuous`. The last two are 0, or else between their bounds. */
	readonly type?: "continuous" | "integer" | "binary" | "semi-continuous" | "semi-integer";
	/** By default 0. */
	readonly lower?: JsonBound;
	/** By default none. */
	readonly upper?: JsonBound;
}
/** The sum of the parts. */
export interface JsonTerms {
	/** Variables, numbers, `+ - * / ^`, and `sqrt`, `exp`, `log`, `abs`, `sin`, `cos`, `min` and `max`. */
	readonly expression?: string;
	readonly linear?: Readonly<Record<string, number>>;
	/** `[a, b, c]` is c·a·b, with no factor of ½. */
	readonly quadratic?: readonly (readonly [
		string,
		string,
		number
	])[];
	readonly constant?: number;
}
export interface JsonObjective extends JsonTerms {
	/** By default `min`. */
	readonly sense?: "min" | "max";
}
/** `lower ≤ terms ≤ upper`; a side that is left out is open. */
export interface JsonConstraint extends JsonTerms {
	readonly name?: string;
	readonly lower?: JsonBound;
	readonly upper?: JsonBound;
	/** The constraint need hold only where this binary variable has this value, by default 1. */
	readonly indicator?: {
		readonly variable: string;
		readonly value?: 0 | 1;
	};
}
/** A special ordered set. Of type 1, at most one member is not zero; of type 2, at most two, which are neighbours. */
export interface JsonSet {
	readonly name?: string;
	readonly type: 1 | 2;
	readonly variables: readonly string[];
	/** One for each variable, to order them. By default they are in order as listed. */
	readonly weights?: readonly number[];
}
/** A model as plain data: the content of a JSON model file. */
export interface JsonModel {
	readonly formatVersion?: number;
	readonly name?: string;
	readonly variables: readonly JsonVariable[];
	readonly objective?: JsonObjective;
	readonly constraints?: readonly JsonConstraint[];
	readonly sos?: readonly JsonSet[];
}
/** Makes a model from a definition built in code. A fault in it is an `InputError` that gives the path. */
export declare function modelFromJson(definition: JsonModel): Model;
/** A fault at a place in a file. */
export declare class ReadError extends InputError {
	readonly file: string;
	readonly line: number;
	/** The offending word; empty where something is missing. */
	readonly word: string;
	readonly name: string;
	constructor(file: string, line: number, 
	/** The offending word; empty where something is missing. */
	word: string, cause: string);
}
export interface ReadOptions {
	/** By default the file's name tells the format, or else its content. */
	readonly format?: Format;
	/** Stops the reading, which then rejects with the signal's reason. */
	readonly signal?: AbortSignal;
	/** Replaces some of the limits on input. */
	readonly limits?: Partial<Limits>;
}
export interface ParseOptions extends ReadOptions {
	/** Stands for the file's name: in messages, and to tell the format. */
	readonly name?: string;
}
/** Reads a model file, gzipped or not, as a stream. The path `-` is standard input. */
export declare function readModel(path: string, options?: ReadOptions): Promise<Model>;
/** Reads the content of a model file from memory. */
export declare function parseModel(content: string | Uint8Array, options?: ParseOptions): Promise<Model>;
/** Reads a solution or a point: JSON with `values`, a .sol file or CSV. The record has no prototype. */
export declare function readPoint(path: string): Promise<Record<string, number>>;
/** The same from memory. `name` stands for the file's. */
export declare function parsePoint(content: string | Uint8Array, name?: string): Promise<Record<string, number>>;
declare const WRITTEN_FORMATS: readonly [
	"mps",
	"lp",
	"json"
];
export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];
export interface ThermalDefinition {
	readonly name?: string;
	readonly must_run: number | boolean;
	readonly power_output_minimum: number;
	readonly power_output_maximum: number;
	readonly ramp_up_limit: number;
	readonly ramp_down_limit: number;
	readonly ramp_startup_limit: number;
	readonly ramp_shutdown_limit: number;
	readonly time_up_minimum: number;
	readonly time_down_minimum: number;
	readonly unit_on_t0: number | boolean;
	readonly power_output_t0: number;
	readonly time_up_t0: number;
	readonly time_down_t0: number;
	readonly startup: readonly {
		readonly lag: number;
		readonly cost: number;
	}[];
	readonly piecewise_production: readonly {
		readonly mw: number;
		readonly cost: number;
	}[];
}
export interface RenewableDefinition {
	readonly name?: string;
	readonly power_output_minimum: readonly number[];
	readonly power_output_maximum: readonly number[];
}
export interface CommitmentDefinition {
	readonly formatVersion?: number;
	readonly time_periods: number;
	readonly demand: readonly number[];
	readonly reserves?: readonly number[];
	readonly thermal_generators: Readonly<Record<string, ThermalDefinition>>;
	readonly renewable_generators?: Readonly<Record<string, RenewableDefinition>>;
}
export interface Assignment {
	readonly employee: string;
	readonly day: number;
	readonly shift: string;
}
/** A renewable unit has `power` alone. */
export interface UnitSchedule {
	readonly name: string;
	readonly on?: readonly number[];
	readonly power: readonly number[];
	readonly reserve?: readonly number[];
}
/** `assignments` for a roster, and `units` for unit commitment. */
export interface Schedule {
	readonly assignments?: readonly Assignment[];
	readonly units?: readonly UnitSchedule[];
}
/** Whom and when something is about. A field is absent where it is about no one in particular, or about all days. */
export interface Place {
	readonly employee?: string;
	readonly day?: number;
	readonly unit?: string;
	readonly period?: number;
}
/** A rule, or a breach of one, in the planner's words. */
export interface Remark extends Place {
	readonly rule: string;
	readonly message: string;
}
export interface CostPart extends Place {
	readonly rule?: string;
	readonly message?: string;
	readonly cost: number;
}
/** Each list sums to the objective. A roster has the first four, and unit commitment the first and the last two. */
export interface Costs {
	readonly byRule: readonly CostPart[];
	readonly byEmployee?: readonly CostPart[];
	readonly byDay?: readonly CostPart[];
	/** Every breach of a soft rule, with its message. */
	readonly items?: readonly CostPart[];
	readonly byUnit?: readonly CostPart[];
	readonly byPeriod?: readonly CostPart[];
}
/** A day of an employee that differs from the published roster. A shift is absent for a day off. */
export interface Change {
	readonly employee: string;
	readonly day: number;
	readonly before?: string;
	readonly after?: string;
}
export interface ShiftOverview {
	readonly id: string;
	readonly name: string;
	readonly night: boolean;
	/** Such as "22:00–07:00". */
	readonly clock?: string;
	/** For each day, its paid minutes; and its start and end as ISO times in UTC, which are empty without dates or a clock. */
	readonly minutes: readonly number[];
	readonly starts: readonly string[];
	readonly ends: readonly string[];
}
export interface EmployeeOverview {
	readonly id: string;
	readonly name: string;
	readonly skills: readonly string[];
	/** What they work in the period. */
	readonly shifts: number;
	readonly hours: number;
	readonly nights: number;
	readonly weekends: number;
	/** Their days of leave. */
	readonly away: readonly number[];
}
export interface CoverOverview {
	readonly day: number;
	readonly shift: string;
	readonly skill?: string;
	readonly present: number;
	readonly least?: number;
	readonly wanted?: number;
	readonly most?: number;
}
/** All that is needed to show a roster without its input. */
export interface RosterOverview {
	readonly name: string;
	readonly days: number;
	/** The ISO date of day 0. Without it, day 0 is a Monday. */
	readonly start?: string;
	readonly timeZone: string;
	/** So many days at the start were frozen. */
	readonly frozenDays: number;
	readonly shifts: readonly ShiftOverview[];
	readonly employees: readonly EmployeeOverview[];
	readonly cover: readonly CoverOverview[];
}
export interface SystemOverview {
	readonly name: string;
	/** MW in each period. */
	readonly demand: readonly number[];
	readonly reserve: readonly number[];
}
export interface Prices {
	/** For each period, what one more MW of demand, and of reserve, would cost with the commitments as they are. */
	readonly energy: readonly number[];
	readonly reserve: readonly number[];
}
/** A small set of hard rules that provably cannot all hold. */
export interface Conflict {
	/** Names the employee or the day. */
	readonly summary: string;
	readonly rules: readonly Remark[];
}
/** A schedule, explained. */
export interface Explanation {
	readonly schedule: Schedule;
	readonly costs: Costs;
	readonly roster?: RosterOverview;
	/** Only where a published roster was replanned. */
	readonly changes?: readonly Change[];
	readonly system?: SystemOverview;
	readonly prices?: Prices;
}
/** The verdict on any schedule. */
export interface ScheduleVerdict {
	readonly feasible: boolean;
	/** The cost under the soft rules, whether or not a hard one is broken. */
	readonly objective: number;
	/** Each breach of a hard rule. */
	readonly violations: readonly Remark[];
	readonly explanation: Explanation;
}
/** A verdict as `check` gives it, with the fields of a result. */
export type ScheduleCheck = Omit<ScheduleVerdict, "explanation"> & Explanation;
/** An ISO date, or a number of days from the start of the period. */
export type Day = string | number;
/** Dates, day numbers, weekdays such as "Mon", "weekdays" or "weekend". */
export type Days = Day | readonly Day[];
export type Names = string | readonly string[];
declare const RULE_NAMES: readonly [
	"minShifts",
	"maxShifts",
	"minHours",
	"maxHours",
	"minWeeklyHours",
	"maxWeeklyHours",
	"minConsecutiveDays",
	"maxConsecutiveDays",
	"minConsecutiveDaysOff",
	"maxWeekends",
	"minRestHours",
	"forbiddenSuccession",
	"fairNights",
	"fairWeekends",
	"fairHours"
];
export interface RosterSettings {
	readonly formatVersion?: number;
	readonly name?: string;
	readonly start?: string;
	readonly end?: string;
	readonly days?: number;
	readonly timeZone?: string;
	readonly dateOrder?: "dmy" | "mdy";
	readonly frozenBefore?: Day;
	readonly changeWeight?: number;
}
export interface SkillDefinition {
	readonly id: string;
}
export interface ShiftDefinition {
	readonly id: string;
	readonly name?: string;
	readonly start?: string;
	readonly end?: string;
	readonly breakMinutes?: number;
	readonly minutes?: number;
	readonly night?: boolean;
	readonly skill?: string;
	readonly notFollowedBy?: Names;
}
export interface EmployeeDefinition {
	readonly id: string;
	readonly name?: string;
	readonly skills?: Names;
	readonly groups?: Names;
	readonly share?: number;
}
export interface CoverDefinition {
	readonly day?: Days;
	readonly shift: string;
	readonly skill?: string;
	readonly least?: number;
	readonly wanted?: number;
	readonly most?: number;
	readonly underWeight?: number;
	readonly overWeight?: number;
	readonly limitWeight?: number;
}
export interface RuleDefinition {
	readonly rule: (typeof RULE_NAMES)[number];
	readonly who?: Names;
	readonly shift?: Names;
	readonly next?: Names;
	readonly limit?: number;
	readonly weight?: number;
}
export interface LeaveDefinition {
	readonly employee: string;
	readonly from: Day;
	readonly to?: Day;
	readonly reason?: string;
	readonly creditHours?: number;
	readonly weight?: number;
}
export interface AvailabilityDefinition {
	readonly employee: string;
	readonly day?: Days;
	readonly shift?: Names;
	readonly weight?: number;
}
export interface RequestDefinition {
	readonly employee: string;
	readonly day: Days;
	readonly shift?: Names;
	readonly wish: "on" | "off";
	readonly weight?: number;
}
export interface AssignmentDefinition {
	readonly employee: string;
	readonly day: Day;
	readonly shift?: string;
}
export interface RosterTables {
	readonly skills?: readonly SkillDefinition[];
	readonly shifts: readonly ShiftDefinition[];
	readonly employees: readonly EmployeeDefinition[];
	readonly cover?: readonly CoverDefinition[];
	readonly rules?: readonly RuleDefinition[];
	readonly leave?: readonly LeaveDefinition[];
	readonly availability?: readonly AvailabilityDefinition[];
	readonly requests?: readonly RequestDefinition[];
	readonly history?: readonly AssignmentDefinition[];
	readonly published?: readonly AssignmentDefinition[];
	readonly pinned?: readonly AssignmentDefinition[];
}
export type RosterDefinition = RosterSettings & RosterTables;
export type DateOrder = "dmy" | "mdy";
export interface RosterOptions {
	/** Settles a date such as 03/04/2027, in place of the roster's own setting. */
	readonly dateOrder?: DateOrder;
}
/** What is proved of the relaxation. It describes the reformulation, and never makes an answer optimal. */
export interface Certificate {
	readonly kind: "exact" | "limit" | "none";
	/** The theorem that applies, or the assumption that fails. */
	readonly reason: string;
}
/** What moves into the objective: the linear rows, the binary conditions, or both. */
export type StrategyName = "linear" | "binary" | "both";
export interface Strategy {
	readonly name: StrategyName;
	readonly reason: string;
	readonly certificate: Certificate;
}
declare const EXPORT_FORMATS: readonly [
	"qubo",
	"ising",
	"bqm",
	"lp"
];
declare const ENCODINGS: readonly [
	"compact",
	"slack"
];
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export interface ExportSettings {
	/** By default `qubo`. */
	readonly to: ExportFormat;
	/** What moves into the objective. Only `lp` has a choice; by default `linear`. */
	readonly relax: StrategyName;
	/** `slack` gives every inequality a slack, and every row the weight of Equation 15. By default `compact`. */
	readonly encoding: (typeof ENCODINGS)[number];
	/** A continuous variable takes only its lower bound plus multiples of this. */
	readonly grid?: number;
	/** The weight of every row; or under `binary`, of the fractions. */
	readonly weight?: number;
}
export type PenaltyForm = "pairs" | "unsquared" | "square" | "two-values" | "slack" | "product" | "fixed";
export type LowerBoundMethod = "term-by-term" | "eigenvalue" | "semidefinite" | "enumeration";
/** The weight of one penalty, or of several conflicts of one row that agree in every number. */
export interface WeightEntry {
	/** The row; or for `product` and `fixed`, the bit. */
	readonly name: string;
	readonly form: PenaltyForm;
	readonly weight: number;
	/** Any weight strictly above this is enough. */
	readonly threshold: number;
	/** The threshold is (U − L)/h̃; or base + (U − shifted.L)/h̃; or what clearing one literal can cost. */
	readonly rule: "theorem-3" | "shifted" | "repair";
	readonly hTilde: number;
	/** Under a shift, this penalty's part in it. */
	readonly base?: number;
	/** The conflicts, by the numbers of their bits. −1 − j stands for the complement of bit j. */
	readonly pairs?: readonly (readonly [
		number,
		number
	])[];
}
/** Every number speaks of the minimised objective. U, L and h̃ are null where no threshold was computed. */
export interface ExportCertificate extends Certificate {
	readonly theorem: string | null;
	/** At least the model's optimum. */
	readonly U: number | null;
	/** The bits that are 1 in the feasible point whose value is U; null where U is the top of the objective's range. */
	readonly witness: readonly number[] | null;
	/** At most the objective's least value with no rows. */
	readonly L: number | null;
	readonly LMethod: LowerBoundMethod | null;
	/** No penalty has a positive value below this. */
	readonly hTilde: number | null;
	/** A bound on the objective plus each penalty times its base. */
	readonly shifted: {
		readonly L: number;
		readonly LMethod: LowerBoundMethod;
	} | null;
	readonly weights: readonly WeightEntry[];
	/** The largest weight of a row, and the weight of the fractions; 0 where the relaxation has none. */
	readonly y: number;
	readonly z: number;
	/** What z had to exceed: the largest coefficient of a square, or under `binary` a bound on the largest eigenvalue. */
	readonly curvature: number | null;
	/** The step, where the certificate speaks only of points on a grid. */
	readonly grid: number | null;
	readonly assumptions: readonly string[];
}
export interface ExportSummary {
	readonly variables: number;
	/** How many of those are slacks, and how many stand for products. */
	readonly slacks: number;
	readonly products: number;
	readonly couplers: number;
	/** The largest magnitude of a coefficient over the smallest that is not zero; null without any. */
	readonly coefficientRatio: number | null;
}
/** A variable of the model is `constant` plus the sum of each factor times the export's variable of that number. */
export interface Decoding {
	readonly name: string;
	readonly constant: number;
	readonly terms: readonly (readonly [
		variable: number,
		factor: number
	])[];
}
export type DiagnosisKind = "conflict" | "broken_rows" | "ray";
export interface DiagnosisItem {
	/** `variable` is one that runs away. The others are conditions, named as `check` names them. */
	readonly kind: "row" | "bound" | "integrality" | "semi" | "sos" | "indicator" | "variable";
	readonly name: string;
	/** The sides that matter; null where one is open, or plays no part. */
	readonly lower: number | null;
	readonly upper: number | null;
	/** For a broken row, its value when last broken. For a ray, the variable's rate of change. Else null. */
	readonly value: number | null;
	/** The same in words. */
	readonly message: string;
}
export interface Diagnosis {
	/** `conflict` goes with the status `infeasible`, `broken_rows` with `no_solution`, and `ray` with `unbounded`. */
	readonly kind: DiagnosisKind;
	readonly summary: string;
	readonly items: readonly DiagnosisItem[];
	/** How many more items there are than are listed. */
	readonly omitted: number;
}
/** `optimal`, `infeasible` and `unbounded` are proved. */
export type Status = "optimal" | "feasible" | "infeasible" | "unbounded" | "no_solution";
/** `finished`: nothing was left to try. `failure`: a server's job kept crashing its worker. */
export type StopCause = "proof" | "time_limit" | "work_limit" | "cancel" | "finished" | "failure";
/** The last point of one penalty stage, before rounding. */
export interface TraceEntry {
	readonly lane: string;
	/** The largest weight of a row, and of an integrality condition; 0 where the relaxation has none. */
	readonly y: number;
	readonly z: number;
	/** The model's objective at the point, without the penalties. */
	readonly value: number;
	/** The largest violation of a row, and the largest distance from an integer. */
	readonly violation: number;
	readonly fractionality: number;
}
export interface IncumbentEntry {
	readonly seconds: number;
	readonly objective: number;
	/** The lane that found it. */
	readonly source: string;
}
export interface BoundEntry {
	readonly seconds: number;
	readonly bound: number;
}
/**
 * Objectives and bounds are in the user's sense and units, and null where unknown. The solution of a roster or of a
 * commitment problem has the fields of an `Explanation`, and no values.
 */
export interface Result extends Partial<Explanation> {
	readonly formatVersion: number;
	readonly status: Status;
	readonly stoppedBy: StopCause;
	readonly objective: number | null;
	readonly bound: number | null;
	/** |objective − bound| over the larger of their magnitudes. */
	readonly gap: number | null;
	readonly seconds: number;
	/** Every variable's value, verified against the original model; null without a solution. */
	readonly values: Record<string, number> | null;
	/** Null if the solve ended before the model was read and planned. */
	readonly strategy: Strategy | null;
	readonly trace: readonly TraceEntry[];
	readonly incumbents: readonly IncumbentEntry[];
	/** How the proved bound rose, thinned on long runs. */
	readonly bounds: readonly BoundEntry[];
	readonly warnings: readonly string[];
	/** Why a roster or a commitment problem is infeasible. */
	readonly conflict?: Conflict;
	/** Why a model has no answer: what conflicts, what stayed broken, or what runs away. */
	readonly diagnosis?: Diagnosis;
}
/** The state of a solve, each time it changes. */
export interface Progress extends Pick<Result, "objective" | "bound" | "gap" | "seconds"> {
	/** What changed: the model was read, it was planned, a stage ended, or the solution or the bound improved. */
	readonly event: "read" | "planned" | "stage" | "incumbent" | "bound";
	/** The lane of the best solution. */
	readonly source: string | null;
	/** The latest entry of the trace. */
	readonly stage: TraceEntry | null;
}
declare const STRATEGIES: readonly [
	"auto",
	"linear",
	"binary",
	"both"
];
declare const SCHEDULE_NAMES: readonly [
	"adaptive",
	"geometric"
];
declare const PENALTY_FORMS: readonly [
	"auto",
	"squared",
	"absolute"
];
declare const LP_CHOICES: readonly [
	"auto",
	"glpk",
	"highs"
];
/** The options that are plain data. */
export interface Settings {
	/** Seconds, counted from the call. By default 30, or none where there is a work limit. */
	readonly timeLimit: number;
	/** Counted work for each thread, in units of a few seconds. On one thread, a seed then always gives the same answer. */
	readonly workLimit: number | null;
	readonly seed: number;
	/** By default all cores, or one where there is a work limit. */
	readonly threads: number;
	readonly strategy: (typeof STRATEGIES)[number];
	readonly schedule: (typeof SCHEDULE_NAMES)[number];
	/** How a row's violation is charged. By default each search takes the form that suits it. */
	readonly penalty: (typeof PENALTY_FORMS)[number];
	/** Turns off all branching, neighbourhoods included. */
	readonly penaltyOnly: boolean;
	readonly lp: (typeof LP_CHOICES)[number];
	readonly presolve: boolean;
}
export interface SolveOptions extends Partial<Settings> {
	/** The values of an earlier solution, whole or in part. */
	readonly start?: Readonly<Record<string, number>>;
	/** For a roster or a commitment problem, an earlier schedule. It may break rules. */
	readonly startSchedule?: Schedule;
	/** Replaces some of the limits on input. A server keeps to its own. */
	readonly limits?: Partial<Limits>;
	/** Ends the solve, which then resolves with the best solution so far. */
	readonly signal?: AbortSignal;
	readonly onProgress?: (progress: Progress) => void;
}
export type Values = Readonly<Record<string, number>>;
export interface BrokenCondition {
	/** `domain`: the expression of a row, or of the `objective`, is undefined at the point. */
	readonly kind: "bound" | "integrality" | "row" | "semi" | "sos" | "indicator" | "domain";
	/** The row's name for `row`, `indicator` and `domain`, the set's for `sos`, else the variable's. */
	readonly name: string;
	/** For `sos`, how many positions its nonzero members span; `upper` is then its type. Null where undefined. */
	readonly value: number | null;
	/** Null where that side is open. */
	readonly lower: number | null;
	readonly upper: number | null;
}
export interface CheckResult {
	readonly feasible: boolean;
	/** Null where it is undefined. */
	readonly objective: number | null;
	readonly violations: readonly BrokenCondition[];
}
export type Triple = readonly [
	first: number,
	second: number,
	coefficient: number
];
/** What every export holds beside its numbers. Each is minimised, so a maximised objective is negated. */
export interface ExportRecord {
	readonly formatVersion: number;
	readonly format: ExportFormat;
	readonly relaxation: StrategyName;
	readonly certificate: ExportCertificate;
	readonly summary: ExportSummary;
	readonly warnings: readonly string[];
	/** In terms of bits. The spin +1 is the bit 1. */
	readonly decoding: readonly Decoding[];
	/** The model itself, against which samples are verified. */
	readonly model: JsonModel;
}
/** offset + Σ linear[j]·x_j + Σ c·x_i·x_j, with i < j and each x 0 or 1. */
export interface QuboExport extends ExportRecord {
	readonly format: "qubo";
	readonly variables: readonly string[];
	readonly linear: readonly number[];
	readonly quadratic: readonly Triple[];
	readonly offset: number;
}
/** offset + Σ h[j]·s_j + Σ c·s_i·s_j, with i < j and each s −1 or +1. */
export interface IsingExport extends ExportRecord {
	readonly format: "ising";
	readonly variables: readonly string[];
	readonly h: readonly number[];
	readonly J: readonly Triple[];
	readonly offset: number;
}
/** What dimod's `BinaryQuadraticModel.from_serializable` takes. It passes over the other fields. */
export interface BqmExport extends ExportRecord {
	readonly format: "bqm";
	readonly type: "BinaryQuadraticModel";
	readonly version: {
		readonly bqm_schema: "3.0.0";
	};
	readonly use_bytes: false;
	readonly index_type: "int32";
	readonly bias_type: "float64";
	readonly num_variables: number;
	readonly num_interactions: number;
	readonly variable_labels: readonly string[];
	readonly variable_type: "BINARY";
	readonly offset: number;
	readonly info: Readonly<Record<string, never>>;
	readonly linear_biases: readonly number[];
	readonly quadratic_biases: readonly number[];
	readonly quadratic_head: readonly number[];
	readonly quadratic_tail: readonly number[];
}
export interface LpExport extends ExportRecord {
	readonly format: "lp";
	/** As the file names them. */
	readonly variables: readonly string[];
	/** The LP file. */
	readonly text: string;
}
export type Export = QuboExport | IsingExport | BqmExport | LpExport;
/** A value for each of an export's variables, in their order or by name. A name that is left out has the value zero. */
export type Sample = readonly (number | boolean)[] | Readonly<Record<string, number | boolean>>;
export interface ExportOptions extends Partial<ExportSettings> {
	/** Replaces some of the limits on input. */
	readonly limits?: Partial<Limits>;
	/** Stops the export, which then rejects. */
	readonly signal?: AbortSignal;
}
declare const JOB_STATES: readonly [
	"queued",
	"running",
	"succeeded",
	"failed",
	"cancelled"
];
declare const PRIORITIES: readonly [
	"high",
	"normal",
	"low"
];
export type JobState = (typeof JOB_STATES)[number];
export type Priority = (typeof PRIORITIES)[number];
export type Labels = Readonly<Record<string, string>>;
/** Where a job stands, in the user's sense. `seconds` is the time that has counted against its limit. */
export type Figures = Pick<Result, "seconds" | "objective" | "bound" | "gap">;
export interface ModelSummary {
	readonly name: string;
	readonly kind: "model" | "roster" | "commitment";
	readonly sense: Sense;
	readonly variables: number;
	readonly integers: number;
	readonly constraints: number;
}
export interface Job {
	readonly id: string;
	readonly state: JobState;
	/** Why it failed; null in every other state. */
	readonly failure: string | null;
	readonly figures: Figures;
	readonly summary: ModelSummary;
	readonly priority: Priority;
	readonly labels: Labels;
	readonly createdAt: Date;
	readonly finishedAt: Date | null;
	/** The sequence number of its latest event. */
	readonly sequence: number;
}
export type JobChange = {
	readonly type: "state";
	readonly state: JobState;
} | {
	readonly type: "planned";
	readonly strategy: Strategy;
} | {
	readonly type: "stage";
	readonly stage: TraceEntry;
} | {
	readonly type: "incumbent";
	readonly incumbent: IncumbentEntry;
} | {
	readonly type: "bound";
	readonly bound: number;
};
/** One step in a job's life. Sequence numbers count from 1, with no gap. */
export type JobEvent = JobChange & {
	readonly sequence: number;
	readonly figures: Figures;
};
export interface JobFilter {
	/** By default any. */
	readonly states?: readonly JobState[];
	/** A job must have all of these. */
	readonly labels?: Labels;
	readonly createdSince?: Date;
}
/** A file or a roster's folder here, a file's content under a name that tells its format, or a problem as JSON. */
export type ProblemSource = {
	readonly file: string;
} | {
	readonly name: string;
	readonly content: string | Uint8Array;
} | {
	readonly model: JsonModel;
} | {
	readonly roster: RosterDefinition;
} | {
	readonly commitment: CommitmentDefinition;
};
/** Texts in PEM. */
export interface TlsOptions {
	/** The authority that vouches for the server. By default the system's. */
	readonly ca?: string | Uint8Array;
	/** The client's own certificate and key, for mutual TLS. */
	readonly cert?: string | Uint8Array;
	readonly key?: string | Uint8Array;
}
export interface ClientOptions {
	/** For how many seconds a call is repeated while the server or its broker is down, or its rate is too high. By default 10. */
	readonly patience?: number;
	/** An API token or a JWT. A function is asked before each call, so it can renew one that expires. */
	readonly token?: string | (() => string | Promise<string>);
	/** `true` trusts the system's authorities. By default the client speaks plaintext. */
	readonly tls?: boolean | TlsOptions;
}
export interface CallOptions {
	/** Gives up the call, which then rejects with the signal's reason. The job goes on. */
	readonly signal?: AbortSignal;
}
export interface SubmitOptions extends Omit<SolveOptions, "signal" | "onProgress">, CallOptions {
	readonly priority?: Priority;
	readonly labels?: Labels;
	/** The same key gives the same job. By default a new one is drawn, which covers the client's own repeats. */
	readonly idempotencyKey?: string;
}
export interface WatchOptions extends CallOptions {
	/** The last sequence number that the caller has. By default 0. */
	readonly after?: number;
}
export type WaitOptions = CallOptions & Pick<SolveOptions, "onProgress">;
/** A connection to the intake service. A refusal is a `ServiceError`. */
export interface Client {
	/** Submits, waits, and gives what the library's `solve` would. An abort cancels the job, and still gives a result. */
	solve(source: ProblemSource, options?: SubmitOptions & WaitOptions): Promise<Result>;
	/** Resolves once the job is stored. */
	submit(source: ProblemSource, options?: SubmitOptions): Promise<Job>;
	get(id: string, options?: CallOptions): Promise<Job>;
	/** Every event in order, until the final state. Once it has begun, it outlasts an outage of any length. */
	watch(id: string, options?: WatchOptions): AsyncGenerator<JobEvent, void>;
	/** Waits for the job to end. That of a failed or cancelled job holds its best solution. */
	result(id: string, options?: WaitOptions): Promise<Result>;
	cancel(id: string, options?: CallOptions): Promise<Job>;
	/** Only a job that has ended can be deleted. */
	delete(id: string, options?: CallOptions): Promise<void>;
	/** Newest first, over all pages. */
	list(filter?: JobFilter, options?: CallOptions): AsyncGenerator<Job, void>;
	close(): void;
}
/** A call that the server refused, or that did not reach it. */
export declare class ServiceError extends Error {
	/** The name of the gRPC status, such as `INVALID_ARGUMENT`, `NOT_FOUND` or `UNAVAILABLE`. */
	readonly code: string;
	readonly name: string;
	constructor(
	/** The name of the gRPC status, such as `INVALID_ARGUMENT`, `NOT_FOUND` or `UNAVAILABLE`. */
	code: string, message: string);
}
/** A client for the intake service at HOST:PORT. gRPC is loaded only now, and connects at the first call. */
export declare function connect(address?: string, options?: ClientOptions): Promise<Client>;
export type SchedulingProblem = RosterDefinition | CommitmentDefinition;
/** Reads and checks a roster: a folder of CSV files, a workbook, JSON, or the benchmark's text. It can then be changed and solved. */
export declare function readRoster(path: string, options?: RosterOptions): Promise<{
	roster: RosterDefinition;
	warnings: readonly string[];
}>;
/** Scores and explains any schedule, legal or not. */
export declare function checkSchedule(problem: SchedulingProblem, schedule: Schedule): ScheduleCheck;
/** A plain linear model with the same least cost. */
export declare function compile(problem: SchedulingProblem): JsonModel;
/** A result as one HTML page that needs no network. */
export declare function toHtml(result: Result, title?: string): string;
/** A result for a spreadsheet. A roster is a grid, or has a row for each assignment. */
export declare function toCsv(result: Result, layout?: "grid" | "rows"): string;
/** A roster's result as iCalendar, with event ids that outlast a replan. */
export declare function toCalendar(result: Result): string;
/** A model, a roster or a commitment problem as the text of a file. The warnings tell what had to be renamed. */
export declare function convert(model: Model | JsonModel | SchedulingProblem, format: WrittenFormat): {
	text: string;
	warnings: readonly string[];
};
/** A model's solution in the form that MIPLIB uses. */
export declare function toSol({ objective, values, schedule }: Result): string;
/**
 * Solves a model from a reader, a JSON model, a roster or a commitment problem, on worker threads. A limit or an abort
 * still gives a result.
 */
export declare function solve(model: Model | JsonModel | SchedulingProblem, options?: SolveOptions): Promise<Result>;
/** Reads a problem's file, or a roster's folder, and solves it. The time limit and the signal hold during the reading too. */
export declare function solveFile(file: string, options?: SolveOptions): Promise<Result>;
/** Rounds a point's integers, repairs what that breaks, and solves for the continuous variables. */
export declare function round(model: Model | JsonModel, point: Values, options?: Pick<SolveOptions, "timeLimit" | "seed" | "lp" | "signal">): Promise<Result>;
/** Verifies a solution against a model. A value that is left out is zero. */
export declare function check(model: Model | JsonModel, values: Values): CheckResult;
/** Exports a model for another solver, on a worker thread. The answer is plain data, to be saved as JSON. */
export declare function reformulate<Format extends ExportFormat = "qubo">(model: Model | JsonModel, options?: ExportOptions & {
	readonly to?: Format;
}): Promise<Extract<Export, {
	format: Format;
}>>;
/** Decodes one or many samples of an export, repairs them, and gives the best solution that is verified. */
export declare function roundSamples(exported: Export, samples: Sample | readonly Sample[], options?: Pick<SolveOptions, "timeLimit" | "seed" | "lp" | "signal">): Promise<Result>;

export {};
