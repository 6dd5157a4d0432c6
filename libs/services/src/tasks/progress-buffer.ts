import type { Report } from '@nint/jobs';
import { foldBound, foldFindings, foldProof, type LaneEvent, type TraceEntry } from '@nint/runtime';

/** In a long outage, stages beyond this many are dropped: they would make the record too large to store. */
const MAX_UNSTORED_STAGES = 500;

interface News {
  readonly stages: TraceEntry[];
  readonly warnings: string[];
  bound: number | null;
  findings?: Report['findings'];
  boundProof?: Report['boundProof'];
  conclusionProof?: Report['conclusionProof'];
  nativeHighs?: string;
}

const noNews = (): News => ({ stages: [], warnings: [], bound: null });

function hasNews({
  stages,
  warnings,
  bound,
  findings,
  conclusionProof,
  nativeHighs,
}: Pick<Report, keyof News>): boolean {
  return (
    stages.length + warnings.length > 0 || bound !== null || (findings ?? conclusionProof ?? nativeHighs) !== undefined
  );
}

/** What a run has to tell and has not yet stored, in numbered reports that each have their own time. */
export class ProgressBuffer {
  /** The best that the run has proved. */
  bound: number | null = null;
  private news = noNews();
  private reports: Report[] = [];
  private unstoredStages = 0;
  private reportCount = 0;

  note(event: Exclude<LaneEvent, { type: 'solution' | 'conflict' | 'analysis' }>): void {
    const { news } = this;
    if (event.type === 'stage') {
      if (this.unstoredStages++ < MAX_UNSTORED_STAGES) news.stages.push(event.entry);
    } else if (event.type === 'warning') news.warnings.push(event.message);
    else if (event.type === 'findings') foldFindings(news, event.findings);
    else if (event.type === 'native') news.nativeHighs = event.version;
    else if (event.type === 'proof') foldProof(news, event.proof);
    else if (foldBound(this, event.bound)) foldBound(news, event.bound, event.proof);
  }

  /** Makes a report of the news so far, and gives all that are not stored. */
  cut(times: Pick<Report, 'jobSeconds' | 'taskSeconds'>): readonly Report[] {
    // A report with no news only moves the clock, which the next one does too.
    this.reports = [...this.reports.filter(hasNews), { ...this.news, ...times, number: ++this.reportCount }];
    this.news = noNews();
    return this.reports;
  }

  hasNews(): boolean {
    return this.reports.some(hasNews);
  }

  /** What a job that is cancelled soon must not lack. */
  isUrgent(): boolean {
    return this.reports.some(({ warnings, findings }) => warnings.length > 0 || findings?.kind === 'conflict');
  }

  markStored(): void {
    this.reports = [];
    this.unstoredStages = this.news.stages.length;
  }
}
