import { restartUntil } from './restarts';

function nodesThatLog(log: string[]) {
  return ['a', 'b'].map((name) => ({
    start: async () => void log.push(`start ${name}`),
    stop: async () => (log.push(`stop ${name}`), 0),
  }));
}

describe('restartUntil', () => {
  it('stops every node before it starts any, and only while the wait fails', async () => {
    const log: string[] = [];
    const until = jest.fn().mockRejectedValueOnce(new Error('stuck')).mockResolvedValue(undefined);
    expect(await restartUntil(nodesThatLog(log), until)).toBe(1);
    expect(log).toEqual(['stop a', 'stop b', 'start a', 'start b']);
  });

  it('gives up with the cause', async () => {
    await expect(restartUntil(nodesThatLog([]), () => Promise.reject(new Error('stuck')))).rejects.toThrow('stuck');
  });

  it('starts nothing once the trial has ended', async () => {
    const log: string[] = [];
    const waiting = restartUntil(nodesThatLog(log), () => Promise.reject(new Error('stuck')), AbortSignal.abort());
    await expect(waiting).rejects.toThrow('aborted');
    expect(log).toEqual(['stop a', 'stop b']);
  });
});
