import { FormulaSplitter, type ProblemBuilder } from '@nint/model';
import { JsonFault, type JsonPath } from '../json/json-fault';
import { isCoefficient } from '../magnitudes';
import { parseExpression, type Variables } from './parse-expression';

/** A few kilobytes can square a sum into more products than memory holds. Past this many, a square stays on the tape. */
export const MAX_EXPANDED_PAIRS = 5e6;

/** Adds the expressions of one model to its builder. */
export class ExpressionReader {
  private readonly splitter: FormulaSplitter;

  constructor(
    private readonly builder: ProblemBuilder,
    private readonly variables: Variables,
  ) {
    this.splitter = new FormulaSplitter(builder, MAX_EXPANDED_PAIRS);
  }

  add(path: JsonPath, row: number, source: string): void {
    const constant = this.splitter.add(row, parseExpression(source, path, this.variables));
    if (!isCoefficient(constant) || !isCoefficient(this.splitter.largestCoefficient)) {
      throw new JsonFault(path, source, 'multiplied out, it has a coefficient that is too large');
    }
    this.builder.addWrittenConstant(row, constant);
  }
}
