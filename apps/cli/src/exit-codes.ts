export const EXIT = { success: 0, noSolution: 1, badInput: 2, fault: 3 } as const;
