import { quote } from './read-error';

const NAMES_SHOWN = 3;

/** What a reader had to assume. Each sentence stands once, however many names it is about. */
export class Warnings {
  private readonly subjects = new Map<string, { shown: string[]; others: number }>();

  /** `sentence` has no full stop; the names that it is about are listed after it. */
  add(sentence: string, name?: string): void {
    let subject = this.subjects.get(sentence);
    if (!subject) this.subjects.set(sentence, (subject = { shown: [], others: 0 }));
    if (name === undefined || subject.shown.includes(name)) return;
    if (subject.shown.length < NAMES_SHOWN) subject.shown.push(name);
    else subject.others++;
  }

  sentences(): string[] {
    return Array.from(this.subjects, ([sentence, { shown, others }]) => {
      const names = shown.length > 0 ? `: ${shown.map(quote).join(', ')}` : '';
      return `${sentence}${names}${others > 0 ? ` and ${others} more` : ''}.`;
    });
  }
}
