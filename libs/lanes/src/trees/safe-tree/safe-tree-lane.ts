import type { Lane } from '@nint/rounding';
import { type ProofContext, whileWorthwhile } from '../proof-context';
import { relaxationOf } from './relaxations';
import { SafeTree } from './safe-tree';

/** The tree gives way to the other lanes after this long. */
const TURN = 0.003;

/** The safe tree as a part of a lane. With a limit of one node it gives the checked bound of the relaxation. */
export function* safeTreeLane(context: ProofContext, nodeLimit = Infinity): Lane {
  const { clock } = context;
  const relaxation = relaxationOf(context);
  const work = new SafeTree(context, relaxation).search(nodeLimit);
  const mayGoOn = whileWorthwhile(context);
  try {
    for (; mayGoOn(); yield 'worked')
      for (const end = clock.now() + TURN; clock.now() < end;) if (work.next().done) return;
  } finally {
    work.return();
    relaxation.dispose();
  }
}
