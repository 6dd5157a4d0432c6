import { optionalWordOf } from '../enums';
import * as wire from '../wire';
import { created, type KindCodec } from './codec';

/** A JSON roster. An empty text or list is read as a cell that is not given. */
function rosterFromWire({ skills, cover, rules, leave, requests, ...rest }: wire.Roster): Record<string, unknown> {
  return {
    ...rest,
    skills: skills.map((id) => ({ id })),
    // `from` and `with` are reserved words in Python, so the protos have other names for them.
    cover: cover.map(({ start, end, ...row }) => ({ ...row, from: start, to: end })),
    rules: rules.map(({ companions, ...row }) => ({ ...row, with: companions })),
    leave: leave.map(({ first, last, ...row }) => ({ ...row, from: first, to: last })),
    requests: requests.map((row, k) => ({ ...row, wish: optionalWordOf(wire.Wish, row.wish, `requests[${k}].wish`) })),
  };
}

export const rosterCodec: KindCodec<wire.Roster> = {
  problemFromWire: rosterFromWire,
  explanationToWire: ({ roster, changes }) => ({
    roster: created(wire.RosterOverview, roster && { ...roster, replanned: changes !== undefined }),
    changes: [...(changes ?? [])],
  }),
  explanationFromWire({ roster, changes }, { byRule, byEmployee, byDay, items }) {
    if (!roster) return null;
    const { replanned, ...overview } = roster;
    return { changes: replanned ? changes : undefined, costs: { byRule, byEmployee, byDay, items }, roster: overview };
  },
  scheduleFromWire: ({ assignments }) => (assignments.length > 0 ? { assignments } : null),
};
