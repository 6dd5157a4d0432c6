import { hasExpressionIn, hasExpressions, InputError, type Model, NO_LOGIC, OBJECTIVE } from '@nint/model';
import { quote } from '../read-error';
import { Names } from './names';

/** A model as the lines of a file, and what had to be changed for that format, in sentences. */
export interface Writing {
  readonly lines: Iterable<string>;
  readonly warnings: readonly string[];
}

/** The shortest text that reads back as the same double. Every reader takes 1e30 for infinity. */
export function numberText(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? '1e30' : '-1e30';
}

/** The names of a model in one format. */
export class FileNames {
  readonly variables: Names;
  readonly rows: Names;
  readonly sets: Names;
  readonly objective: string;

  constructor(
    { variableNames, rowNames, problem }: Model,
    private readonly format: string,
    fitted: (name: string, kind: 'variable' | 'row' | 'set') => string,
  ) {
    const setNames = (problem.logic ?? NO_LOGIC).sets.map(({ name }) => name);
    this.variables = new Names(variableNames, (name) => fitted(name, 'variable'));
    this.rows = new Names(rowNames, (name) => fitted(name, 'row'));
    this.sets = new Names(setNames, (name) => fitted(name, 'set'));
    this.objective = this.rows.fresh('obj');
  }

  notes(): string[] {
    return this.byKind().flatMap(([kind, names]) => names.notes(this.format, kind));
  }

  *comments(mark: string): Generator<string, void> {
    for (const [kind, names] of this.byKind()) yield* names.comments(mark, kind);
  }

  private byKind(): [string, Names][] {
    return Object.entries({ variable: this.variables, row: this.rows, set: this.sets });
  }
}

export function cannotHold(format: string, what: string): InputError {
  return new InputError(`${format} cannot hold ${what}; JSON can`);
}

export function refuseExpressions({ problem, rowNames }: Model, format: string): void {
  if (!hasExpressions(problem)) return;
  const row = rowNames.find((_, i) => hasExpressionIn(problem, i)) ?? '';
  throw cannotHold(
    format,
    `the nonlinear expression in ${hasExpressionIn(problem, OBJECTIVE) ? 'the objective' : `the row ${quote(row)}`}`,
  );
}
