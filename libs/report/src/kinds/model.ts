import { analysisSections, valuesSection } from '../page/search-sections';
import type { KindReport } from './report';

/** It also shows a result of any kind that has no solution. */
export const modelReport: KindReport = {
  shows: ({ schedule }) => schedule === undefined,
  rows: ({ values }) => [['variable', 'value'], ...Object.entries(values ?? {})],
  heading: () => ({}),
  sections: (result) => [valuesSection(result), analysisSections(result)],
};
