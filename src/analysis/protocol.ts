// What passes between the service that starts an analysis and the thread that runs it.
import type { Analysed } from "../model/analysed.ts";
import type { Task } from "../runtime/pool.ts";

export interface PackedPackage {
  name: string;
  version: string;
  tarball: Uint8Array;
}

export interface AnalysisJob<Options> {
  packages: PackedPackage[];
  options: Options;
}

export interface DependencyQuestion {
  name: string;
  spec: string;
}

export type DependencyAnswer = PackedPackage | { cause: string };

export type AnalysisTask<Options, Result> = Task<AnalysisJob<Options>, Analysed<Result>>;

/** The limits that every analysis has, beside its own time and memory. */
export const ANALYSIS_LIMITS = {
  /** Of the files that it reads, in all its packages together. */
  unpackedBytes: 400_000_000,
  dependencies: 300,
};
