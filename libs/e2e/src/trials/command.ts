/** A line of a trial's progress, with the seconds since the process began. */
export function tellProgress(line: string): void {
  console.log(`${(performance.now() / 1000).toFixed(0).padStart(4)} s  ${line}`);
}

/** Runs a trial as a command, which exits 1 at any fault. */
export function runAsCommand(trial: (tell: typeof tellProgress) => Promise<string[]>): void {
  void trial(tellProgress)
    .catch((error: Error) => [error.message])
    .then((faults) => {
      for (const fault of faults) console.log(`FAULT: ${fault}`);
      tellProgress(`${faults.length} faults`);
      process.exitCode = faults.length === 0 ? 0 : 1;
    });
}
