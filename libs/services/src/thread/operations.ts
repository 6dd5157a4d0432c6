import { reformulateAlone, roundSamplesAlone } from './export-calls';
import { analyseJob, planJob, runGroup, verifyPoint } from './job-steps';
import { locateFaults } from './locate-faults';
import { renderInputFile, renderOutput } from './outputs';
import { renderJob, renderResult } from './render';
import { judgeSchedule, readReplan, suggestCover } from './schedule-calls';
import { planAlone, roundAlone, runLaneAlone, validateAlone } from './stage-calls';
import { readResubmission, readSubmission, renderInput } from './submission';
import { readUpload } from './upload';
import { warmUp } from './warm-up';

/** All the computation of the services. */
export const OPERATIONS = {
  readSubmission,
  readResubmission,
  readUpload,
  readReplan,
  suggestCover,
  judgeSchedule,
  locateFaults,
  renderInput,
  renderInputFile,
  renderOutput,
  planJob,
  runGroup,
  analyseJob,
  verifyPoint,
  renderJob,
  renderResult,
  validateAlone,
  planAlone,
  runLaneAlone,
  roundAlone,
  reformulateAlone,
  roundSamplesAlone,
  warmUp,
};
