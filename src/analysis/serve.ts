// The thread's side of an analysis: unpacks the packages, and hands them to a pure function.
import { TarballPastLimit, TarballRefused } from "../formats/tarball/limits.ts";
import { inSlices, readTarball } from "../formats/tarball/tarball.ts";
import type { Analysed } from "../model/analysed.ts";
import { formatBytes, formatCount } from "../model/text/format.ts";
import { type Ask, serveTasks } from "../runtime/worker.ts";
import type { AnalysisInput, LoadDependency, LoadedDependency, PackageFiles } from "./package-files.ts";
import { AnalysisPastLimit } from "./past-limit.ts";
import {
  ANALYSIS_LIMITS,
  type AnalysisJob,
  type DependencyAnswer,
  type DependencyQuestion,
  type PackedPackage,
} from "./protocol.ts";

type Unpack = (packed: PackedPackage) => Promise<PackageFiles>;
type Keep = (path: string, size: number) => boolean;

const EMPTY = new Uint8Array();

function unpacker(keep: Keep): Unpack {
  let total = 0;
  function keepWithinLimit(path: string, size: number): boolean {
    if (!keep(path, size)) return false;
    total += size;
    if (total <= ANALYSIS_LIMITS.unpackedBytes) return true;
    throw new TarballPastLimit(
      `The files to read are over the limit of ${formatBytes(ANALYSIS_LIMITS.unpackedBytes)}.`,
    );
  }
  return async ({ name, version, tarball }) => {
    const limits = { keptBytes: ANALYSIS_LIMITS.unpackedBytes };
    const options = { integrity: null, shasum: null, keep: keepWithinLimit, limits };
    const { files, kept, truncated } = await readTarball(inSlices(tarball), options);
    if (truncated)
      throw new TarballPastLimit(
        `The tarball holds more than the limit of ${formatCount(files.length)} files.`,
      );
    return { name, version, files: new Map(files.map(({ path }) => [path, kept.get(path) ?? EMPTY])) };
  };
}

function dependencyLoader(ask: Ask<DependencyQuestion, DependencyAnswer>, unpack: Unpack): LoadDependency {
  const bySpec = new Map<string, Promise<LoadedDependency>>();
  const byVersion = new Map<string, Promise<PackageFiles>>();
  async function loadOnce(name: string, spec: string): Promise<LoadedDependency> {
    const answer = await ask({ name, spec });
    if ("cause" in answer) return { status: "absent", cause: answer.cause };
    const id = `${answer.name}@${answer.version}`;
    const files = byVersion.get(id) ?? unpack(answer);
    byVersion.set(id, files);
    try {
      return { status: "found", package: await files };
    } catch (error) {
      if (error instanceof TarballRefused) return { status: "absent", cause: error.message };
      throw error;
    }
  }
  return (name, spec) => {
    const loading = bySpec.get(`${name} ${spec}`) ?? loadOnce(name, spec);
    bySpec.set(`${name} ${spec}`, loading);
    return loading;
  };
}

/** Call once, at the end of a `*-worker.ts` file. A file that `keep` turns down is listed, but empty. */
export function serveAnalysis<Options, Result>(
  analyse: (input: AnalysisInput<Options>) => Result | Promise<Result>,
  { keep = () => true }: { keep?: Keep } = {},
): void {
  serveTasks<AnalysisJob<Options>, Analysed<Result>, DependencyQuestion, DependencyAnswer>(
    async (job, ask) => {
      const unpack = unpacker(keep);
      let packages: AnalysisInput<Options>["packages"];
      try {
        packages = (await Promise.all(job.packages.map(unpack))) as typeof packages;
      } catch (error) {
        if (error instanceof TarballRefused) return { status: "refused", reason: error.message };
        throw error;
      }
      const loadDependency = dependencyLoader(ask, unpack);
      try {
        return { status: "done", result: await analyse({ packages, options: job.options, loadDependency }) };
      } catch (error) {
        if (error instanceof AnalysisPastLimit) return { status: "refused", reason: error.message };
        throw error;
      }
    },
  );
}
