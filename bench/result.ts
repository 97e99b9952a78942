/** One row of the benchmark table: a figure measured in this run, against its target. */
export interface Result {
  name: string;
  /** The figures behind the verdict, with units, such as `2.1× (410k against 195k rows/s)`. */
  measured: string;
  target: string;
  outcome: "met" | "missed" | "skipped";
}

/** What each `bench/**\/*.bench.ts` file exports as `run`. */
export type Benchmark = () => Promise<Result[]>;
