// How a command ends when it has not done its job.

export const EXIT = { done: 0, failed: 1, wrongUsage: 2 } as const;

export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** The command was understood, and could not be carried out. */
export class Failure extends Error {}

/** The command line itself is wrong. */
export class UsageError extends Error {}
