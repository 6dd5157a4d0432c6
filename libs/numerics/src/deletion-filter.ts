// The deletion filter for an irreducible infeasible subset, or IIS (Chinneck and Dravnieks, 1991). A member goes if the
// rest is still proved infeasible, so what is left at any moment is a conflict. Trying halves, then quarters, and so on,
// takes about k·log n trials for a conflict of k members among n.

/** `isInfeasible` is a generator, so that a lane can give up its thread during a trial. */
export function* deletionFilter<Member, Step>(
  members: readonly Member[],
  isInfeasible: (rest: Member[]) => Generator<Step, boolean>,
  hasTime: () => boolean,
): Generator<Step, Member[]> {
  let kept = [...members];
  for (let size = kept.length; size > 1;) {
    size = Math.ceil(Math.min(size, kept.length) / 2);
    for (let at = 0; at < kept.length && hasTime();) {
      const rest = kept.toSpliced(at, size);
      if (yield* isInfeasible(rest)) kept = rest;
      else at += size;
    }
  }
  return kept;
}

/** The same, for a test that answers at once. */
export function deletionFilterSync<Member>(
  members: readonly Member[],
  isInfeasible: (rest: Member[]) => boolean,
  hasTime: () => boolean,
): Member[] {
  function* trial(rest: Member[]): Generator<null, boolean> {
    yield null;
    return isInfeasible(rest);
  }
  for (const filter = deletionFilter(members, trial, hasTime); ;) {
    const step = filter.next();
    if (step.done) return step.value;
  }
}
