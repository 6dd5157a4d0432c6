import { kept, range } from '@nint/numerics';
import { constant, minus, Program, type Sum, total, type Weight } from '@nint/problems/common';
import { choiceCount, OFF, type Workplace } from './workplace';

const [NO, YES] = [constant(0), constant(1)];

/** The model of a roster, as its rules write it. A day's variables are made when a rule first asks for them. */
export class RosterProgram extends Program {
  /** Stands before the names of the rows that are being written. */
  prefix = '';
  /** The rule that is being written cannot be broken on so many days at the start. */
  forgivenDays = 0;
  private readonly cells = new Map<number, Sum[]>();

  /** `isOpen` is false for a shift that an employee can never have on a day. */
  constructor(
    readonly roster: Workplace,
    private readonly isOpen: (employee: number, day: number, choice: number) => boolean,
  ) {
    super();
  }

  /** 1 where the employee has the choice on the day, which may be one of the history. */
  has(employee: number, day: number, choice: number): Sum {
    const { history } = this.roster.employees[employee];
    if (day < 0) return history[history.length + day] === choice ? YES : NO;
    return this.choices(employee, day)[choice];
  }

  works(employee: number, day: number): Sum {
    return minus(YES, this.has(employee, day, OFF));
  }

  /** 1 where the employee's choice on the day passes a test. */
  hasAny(employee: number, day: number, test: (choice: number) => boolean): Sum {
    const passing = range(0, choiceCount(this.roster)).filter(test);
    if (passing.length === choiceCount(this.roster) - 1 && !test(OFF)) return this.works(employee, day);
    return total(passing.map((choice) => this.has(employee, day, choice)));
  }

  /** As `forbid`, for a breach that a day settles. */
  forbidOn(day: number, place: string, sum: Sum, most: number, weight: Weight): void {
    if (day >= this.forgivenDays) this.forbid(`${day}${place}`, sum, most, weight);
  }

  /** The sum may pass `most` only at the rule's cost. */
  forbid(place: string | number, sum: Sum, most: number, weight: Weight): void {
    this.limit(`${this.prefix}.${place}`, sum, { side: 'most', limit: most, weight });
  }

  /** A day's sum for each choice; none if no rule has asked for them. */
  madeChoices(employee: number, day: number): readonly Sum[] {
    return this.cells.get(employee * this.roster.period.days + day) ?? [];
  }

  private choices(employee: number, day: number): Sum[] {
    return kept(this.cells, employee * this.roster.period.days + day, () => {
      const place = `${employee}_${day}`;
      const choices = range(0, choiceCount(this.roster)).map((choice) =>
        this.isOpen(employee, day, choice) ? this.binary(`x_${place}_${choice}`) : NO,
      );
      this.row(`day_${place}`, 1, total(choices), 1);
      return choices;
    });
  }
}
