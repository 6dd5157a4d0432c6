// What is known against versions of nats-server.

const isBefore = (version: string, other: string): boolean => version.localeCompare(other, 'en', { numeric: true }) < 0;

/** Before this version, a cluster could let two writers win one compare-and-set, or its replicas disagree on who had. */
const FIRST_SOUND_CLUSTER = '2.10.19';
/** The makers support only their last two minor series. */
const FIRST_SUPPORTED = '2.14.0';

/** Each holds from the first version up to, but not including, the second. */
const DATA_LOSSES = [
  ['0', '2.10.0', 'has no sync_interval, so a power cut loses up to two minutes of acknowledged jobs'],
  ['2.10.20', '2.10.23', 'can lose whole streams when a node crashes, as Jepsen found'],
  ['2.12.0', '2.12.2', "lost acknowledged writes in Jepsen's tests of 2.12.1"],
] as const;

export function checkReplicas(version: string, replicas: number): void {
  if (replicas > 1 && isBefore(version, FIRST_SOUND_CLUSTER)) {
    throw new Error(`replicas need nats-server ${FIRST_SOUND_CLUSTER} or later, and this is ${version}`);
  }
}

/** Null for a version that is supported and not known to lose data. */
export function warningAbout(version: string): string | null {
  const loss = DATA_LOSSES.find(([from, until]) => !isBefore(version, from) && isBefore(version, until));
  if (!loss && !isBefore(version, FIRST_SUPPORTED)) return null;
  return `nats-server ${version} ${loss?.[2] ?? 'is no longer supported by its makers'}; upgrade to ${FIRST_SUPPORTED} or later`;
}
