// Job queues that several processes share.

export interface Queue {
  name: string;
  /** Five fields, in UTC. */
  cron: string;
}

export interface JobQueues {
  /** Does nothing if a run is already waiting. */
  enqueue(name: string): Promise<void>;
  /** The queues that have a job waiting, running or abandoned. Rejects once the connection is lost. */
  busyQueues(): Promise<string[]>;
  /** Runs the queue's next job, unless a replica is running one. A job that resolves to false is run again. */
  runNext(name: string, work: () => Promise<boolean>): Promise<void>;
  close(): Promise<void>;
}
