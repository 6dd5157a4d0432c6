// Unit commitment, in the JSON of pglib-uc, as a kind of problem.
import { InputError } from '@nint/model';
import type { Reading } from '@nint/problems/common';
import { jsonDocumentOf, listIn, newNotes, scheduleKind, type ScheduleProblem, stemOf } from '@nint/problems/schedule';
import { documentFromValue, Faults, inputFile, type JsonDocument } from '@nint/tables';
import { dispatchCost } from './assess';
import type { Commitment } from './commitment';
import { CommitmentProgram } from './compile';
import { dispatchAtPoint, dispatchFor } from './dispatch-lp';
import { explainDispatch } from './explain';
import { COMMITMENT_LANES } from './lanes';
import { dispatchOf, dispatchPointSize, pointOfDispatch } from './point';
import { readCommitment } from './read-commitment';
import { readDispatch } from './read-dispatch';
import { commitmentFromStored, storedCommitment } from './stored';

function readingOf(name: string, document: JsonDocument, warnings: readonly string[]): Reading<Commitment> {
  const problem = readCommitment(name, document, new Faults());
  return { name: problem.name, sense: 'min', problem, warnings };
}

export const commitmentProblem: ScheduleProblem<Commitment> = {
  lanes: COMMITMENT_LANES,
  reason:
    'Each unit is scheduled within its own limits, while demand, reserve and integrality are penalised. An LP then dispatches the rounded commitments.',
  sharesFirstSolution: false,
  async read(source) {
    if (source.type === 'folder') throw new InputError(`${source.name}: a commitment problem is one JSON file`);
    const file = await inputFile(source.name, source.chunks);
    return readingOf(
      stemOf(file.name),
      jsonDocumentOf(file, 'a commitment problem'),
      'text' in file ? file.warnings : [],
    );
  },
  fromJson: (value) => readingOf('commitment', documentFromValue('commitment', value), []),
  sizeOf: (problem) => ({ variables: dispatchPointSize(problem), integers: 0, constraints: 0 }),
  store: storedCommitment,
  restore: commitmentFromStored,
  costOf(problem, x) {
    const dispatch = dispatchOf(problem, x);
    const isWhole = dispatch.thermals.every(({ on }) => Array.from(on).every((value) => value === 0 || value === 1));
    return isWhole ? dispatchCost(problem, dispatch) : Infinity;
  },
  explain(problem, x) {
    const dispatch = dispatchOf(problem, x);
    return explainDispatch(problem, dispatch, dispatch.prices);
  },
  readSchedule(problem, source, mode) {
    const { faults, warnings } = newNotes();
    const document = jsonDocumentOf(source, 'the schedule of a commitment problem');
    const dispatch = readDispatch(problem, document, listIn(document, 'units'), mode, faults);
    return {
      x: pointOfDispatch(problem, dispatch, null),
      check: () => explainDispatch(problem, dispatch, null),
      warnings,
    };
  },
  /** The commitments are dispatched anew, which gives them prices. */
  completed(problem, x, highs, clock) {
    const commitments = dispatchOf(problem, x).thermals.map(({ on }) => on);
    return dispatchFor(problem, commitments, highs, clock);
  },
  compile(problem) {
    const program = new CommitmentProgram(problem);
    return {
      model: program.model(problem.name),
      decode: (x, highs, clock) => dispatchAtPoint(program, x, highs, clock),
    };
  },
};

export const commitmentKind = scheduleKind(commitmentProblem);
