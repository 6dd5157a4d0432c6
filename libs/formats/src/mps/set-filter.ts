import { NameTable } from '../text/name-table';
import type { Warnings } from '../warnings';
import type { Card } from './card';

/** RHS, RANGES and BOUNDS may each hold several named sets, which are alternatives. The first is the model's. */
export class SetFilter {
  private readonly sets = new NameTable();
  private chosen: number | undefined;

  constructor(
    private readonly section: string,
    private readonly warnings: Warnings,
  ) {}

  admits(card: Card, field: number): boolean {
    this.chosen ??= card.addTo(this.sets, field);
    if (card.isEntry(this.sets, this.chosen, field)) return true;
    this.warnings.add(`Only the first set in ${this.section} is used, and these are left out`, card.text(field));
    return false;
  }
}
