import { type Model, OBJECTIVE, type Sense } from '@nint/model';
import { type FormatReader, nameFromFile } from '../format';
import { ModelDraft } from '../model-draft';
import { cutShort, quote, ReadError, unsupported } from '../read-error';
import { ABSENT } from '../text/name-table';
import { Bounds } from './bounds';
import { ASTERISK, Card, type Misfit, type Section } from './card';
import { Columns } from './columns';
import { indicatorSection, SetSection } from './logic-sections';
import { QuadraticSection, type QuadraticTitle } from './quadratic';
import { Rows } from './rows';

const UNSUPPORTED_SECTIONS = {
  REFROW: 'reference rows',
  GENCONS: 'general constraints',
  PWLOBJ: 'piecewise-linear objectives',
  PWLNAM: 'piecewise-linear constraints',
  PWLCON: 'piecewise-linear constraints',
  CSECTION: 'cones',
  SCENARIOS: 'scenarios',
};

const NO_SECTION: Section = { read: (card) => card.wrongShape('a section such as ROWS') };

/** MPS, free or fixed. A line is split at its blanks, and by columns where only that makes sense of it. */
export class MpsReader implements FormatReader {
  private readonly card: Card;
  private readonly draft: ModelDraft;
  private readonly rows: Rows;
  private readonly columns: Columns;
  private readonly bounds: Bounds;
  /** For each header, what opens its section. */
  private readonly headers: Map<string, () => Section>;
  private section = NO_SECTION;
  private title = '';
  private sense: Sense | undefined;
  private commentSaysMaximise = false;
  private objectiveName: { name: string; line: number } | undefined;
  private objectiveChosen = false;
  /** Set once a name has had a space in it; from then on the columns are tried first. */
  private fixedFormat = false;

  constructor(file: string) {
    this.card = new Card(file);
    this.draft = new ModelDraft(nameFromFile(file), () => this.card.place());
    this.rows = new Rows(this.draft);
    this.columns = new Columns(this.draft, this.rows);
    this.bounds = new Bounds(this.draft, this.columns);
    this.headers = this.sectionsByHeader();
  }

  feed(block: Buffer): void {
    const { card } = this;
    card.open(block);
    while (card.advance()) {
      if (card.firstByte(0) === ASTERISK && (!card.indented || card.text(0) === '*')) this.readComment();
      else if (this.title === 'ENDATA') this.readAfterEnd();
      else if (!this.readHeader()) this.readData();
    }
  }

  finish(): Model {
    const { draft } = this;
    if (this.title !== 'ENDATA') throw this.card.error('', cutShort('ENDATA'));
    this.rows.finish();
    this.bounds.finish();
    if (!this.sense && this.commentSaysMaximise) {
      this.sense = 'max';
      draft.warnings.add('The objective is maximised, as the comment "*SENSE:Maximize" says; most solvers ignore it');
    }
    draft.sense = this.sense ?? 'min';
    return draft.finish();
  }

  private sectionsByHeader(): Map<string, () => Section> {
    const rhs = this.rows.sideSection('RHS');
    const ranges = this.rows.sideSection('RANGES');
    const sense = (): Section => this.openSetting((field) => this.setSense(field));
    const sets = (): Section => new SetSection(this.draft, this.columns);
    const headers = new Map<string, () => Section>([
      ['NAME', () => this.openName()],
      ['OBJSENSE', sense],
      ['OBJSENS', sense],
      ['OBJNAME', () => this.openSetting((field) => this.setObjectiveName(field))],
      ['ROWS', () => this.rows],
      ['LAZYCONS', () => this.rows],
      ['USERCUTS', () => this.rows],
      ['DELAYEDROWS', () => this.rows],
      ['MODELCUTS', () => this.rows],
      ['COLUMNS', () => this.afterRows(this.columns)],
      ['RHS', () => this.afterRows(rhs)],
      ['RANGES', () => this.afterRows(ranges)],
      ['BOUNDS', () => this.bounds],
      ['SOS', sets],
      ['SETS', sets],
      ['INDICATORS', () => this.afterRows(indicatorSection(this.draft, this.rows, this.columns))],
      ['ENDATA', () => this.afterRows(NO_SECTION)],
    ]);
    for (const title of ['QUADOBJ', 'QMATRIX', 'QSECTION', 'QCMATRIX'] as const) {
      headers.set(title, () => this.openQuadratic(title));
    }
    for (const [title, feature] of Object.entries(UNSUPPORTED_SECTIONS)) {
      headers.set(title, () => this.openUnsupported(feature));
    }
    return headers;
  }

  /** PuLP records the sense in a comment alone. */
  private readComment(): void {
    if (this.title === '' && /^\*SENSE:\s*Max/i.test(this.card.rest(0))) this.commentSaysMaximise = true;
  }

  private readAfterEnd(): void {
    const word = this.card.text(0);
    if (!this.card.indented && this.headers.has(word.toUpperCase()) && word.toUpperCase() !== 'ENDATA') {
      throw this.card.error(word, `the section ${quote(word)} stands after ENDATA`);
    }
    this.draft.warnings.add('The text after ENDATA is left out');
  }

  /** Free MPS need not indent its data, and a column or a set may be called RHS, so the number of fields counts too. */
  private readHeader(): boolean {
    const { card } = this;
    if (card.indented && card.count > 1 && this.section !== NO_SECTION) return false;
    const title = card.text(0).toUpperCase();
    const open = this.headers.get(title);
    if (!open || (card.count > 1 && this.isDataLine(title))) return false;
    this.section.end?.();
    this.section = open();
    this.title = title;
    return true;
  }

  private isDataLine(firstWord: string): boolean {
    const { card } = this;
    if (this.section === NO_SECTION || ['QCMATRIX', 'QSECTION', 'CSECTION'].includes(firstWord)) return false;
    return card.count > 2 && !Number.isNaN(card.number(2));
  }

  private readData(): void {
    const { card, section } = this;
    if (this.fixedFormat) {
      if (this.readByColumns()) return;
      card.splitAtBlanks();
    }
    let misfit = section.read(card);
    while (misfit && card.dropComment()) misfit = section.read(card);
    if (!misfit) return;
    if (this.readByColumns()) {
      this.fixedFormat = true;
      return;
    }
    card.splitAtBlanks();
    throw this.errorFor(misfit);
  }

  private readByColumns(): boolean {
    const { card, section } = this;
    if (!card.splitByColumns() || card.count === 0) return false;
    do if (!section.read(card)) return true;
    while (card.dropComment());
    return false;
  }

  private errorFor({ word, cause }: Misfit): ReadError {
    const { card } = this;
    const first = card.text(0);
    const looksLikeHeader = !card.indented && card.count <= 2 && first.length > 2;
    return looksLikeHeader ? card.error(first, `unknown section ${quote(first)}`) : card.error(word, cause);
  }

  private openName(): Section {
    this.draft.name = this.card.rest(1) || this.draft.name;
    return NO_SECTION;
  }

  /** A one-value section, whose value is on the header's line or the next. */
  private openSetting(set: (field: number) => void): Section {
    const { card } = this;
    const header = card.error(card.text(0), `${quote(card.text(0))} has no value`);
    let given = false;
    const take = (field: number): undefined => {
      set(field);
      given = true;
    };
    card.dropComment();
    if (card.count > 1) take(1);
    return {
      read: () => (given ? NO_SECTION.read(card) : take(0)),
      end: () => {
        if (!given) throw header;
      },
    };
  }

  private setSense(field: number): void {
    const word = this.card.text(field);
    const match = /^(min|max)(imi[sz]e|imum)?$/i.exec(word);
    if (!match) throw this.card.error(word, `unknown objective sense ${quote(word)}; expected MIN or MAX`);
    this.sense = match[1].toLowerCase() === 'max' ? 'max' : 'min';
  }

  private setObjectiveName(field: number): void {
    const name = this.card.rest(field);
    if (this.objectiveChosen) throw this.card.error(name, `OBJNAME ${quote(name)} must stand before COLUMNS`);
    this.objectiveName = { name, line: this.card.line };
  }

  private afterRows(section: Section): Section {
    const named = this.objectiveName;
    if (!this.objectiveChosen && !this.rows.chooseObjective(named?.name) && named) {
      throw new ReadError(this.card.file, named.line, named.name, `OBJNAME ${quote(named.name)} is not an N row`);
    }
    this.objectiveChosen = true;
    return section;
  }

  private openQuadratic(title: QuadraticTitle): Section {
    const { card } = this;
    let target = OBJECTIVE;
    if (title === 'QCMATRIX' || (title === 'QSECTION' && card.count > 1)) {
      if (card.count === 1) throw card.error(title, `${quote(title)} needs the name of a row`);
      const whole = this.rows.named(card.rest(1));
      const id = whole === ABSENT ? this.rows.find(card, 1) : whole;
      if (id === ABSENT) throw card.error(card.text(1), `the row ${quote(card.text(1))} is not declared in ROWS`);
      target = this.rows.targetOf(id);
    }
    return new QuadraticSection(this.draft, this.columns, title, target);
  }

  /** An empty section is harmless, so the refusal waits for its first line. */
  private openUnsupported(feature: string): Section {
    const word = this.card.text(0);
    const refusal = this.card.error(word, unsupported(feature, word));
    return {
      read: () => {
        throw refusal;
      },
    };
  }
}
