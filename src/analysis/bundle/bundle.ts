// What a package adds to a browser's bundle, by esbuild over tarballs in memory.
import { isBuiltin } from "node:module";
import { gzipSync } from "node:zlib";
import esbuild, { type BuildFailure, type Message, type Metafile } from "esbuild";
import { type BundleOptions, type BundleSize, noBundle } from "../../model/checks/bundle.ts";
import { cutShort, plainLine } from "../../model/text/text.ts";
import { entryPointsOf } from "../manifest-file.ts";
import type { AnalysisInput } from "../package-files.ts";
import { type ProcessLimits, withEsbuild } from "./esbuild-process.ts";
import { explainFailure } from "./failure.ts";
import { ENTRY, type ModuleGraph, moduleGraph } from "./module-graph.ts";
import { packageTree } from "./package-tree.ts";

const LIMITS: ProcessLimits = { timeMs: 90_000, memoryBytes: 1_500_000_000 };
const MAX_BUILDS = 5;
const MAX_LISTED = 5000;

type Measured = Omit<BundleSize, "entries">;
type Built = { messages: Message[] } & (
  | { errors: Message[] }
  | { outputs: Uint8Array[]; metafile: Metafile }
);

async function build(graph: ModuleGraph, names: readonly string[], folder: string): Promise<Built> {
  const picked = `export {${names.map((name) => JSON.stringify(name)).join(",")}} from "${ENTRY}"`;
  try {
    const { outputFiles, metafile, warnings } = await esbuild.build({
      ...(names.length > 0 ? { stdin: { contents: picked } } : { entryPoints: { out: ENTRY } }),
      absWorkingDir: folder,
      outdir: folder,
      bundle: true,
      minify: true,
      format: "esm",
      platform: "browser",
      define: { "process.env.NODE_ENV": '"production"' },
      tsconfigRaw: "{}",
      plugins: [graph.plugin],
      write: false,
      metafile: true,
      logLevel: "silent",
      logOverride: { "empty-glob": "warning" },
    });
    return { messages: warnings, outputs: outputFiles.map(({ contents }) => contents), metafile };
  } catch (error) {
    const { errors, warnings = [] } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    // What the plugin threw is a fault here, and says nothing about the package.
    for (const { detail } of errors) if (detail instanceof Error) throw detail;
    return { messages: [...errors, ...warnings], errors };
  }
}

const listOf = (names: Iterable<string>): string[] =>
  [...new Set(Array.from(names, (name) => cutShort(plainLine(name), 200)))].sort().slice(0, MAX_LISTED);

function measure(graph: ModuleGraph, outputs: readonly Uint8Array[], metafile: Metafile): Measured {
  const described = Object.values(metafile.outputs);
  const externals = new Set(
    described.flatMap(({ imports }) =>
      imports.flatMap(({ path, kind }) => (kind === "url-token" ? [] : [path])),
    ),
  );
  const packages = new Map<unknown, BundleSize["packages"][number]>();
  const nodeBuiltins = new Set<string>();
  for (const [input, { bytesInOutput }] of described.flatMap(({ inputs }) => Object.entries(inputs))) {
    const module = graph.moduleAt(input);
    if (!module || bytesInOutput === 0) continue;
    const { name, version } = module.owner.contents;
    packages.set(module.owner, {
      name,
      version,
      bytes: (packages.get(module.owner)?.bytes ?? 0) + bytesInOutput,
    });
    for (const { path } of metafile.inputs[input]?.imports ?? [])
      if (
        externals.has(path) &&
        (isBuiltin(path) || path.startsWith("node:")) &&
        !graph.hasBrowserStandIn(path, module)
      )
        nodeBuiltins.add(path.replace(/^node:/, ""));
  }
  const isCommonJs = described.some(({ entryPoint = "" }) => metafile.inputs[entryPoint]?.format === "cjs");
  return {
    minified: outputs.reduce((sum, { length }) => sum + length, 0),
    gzipped: outputs.reduce((sum, bytes) => sum + gzipSync(bytes, { level: 9 }).length, 0),
    packages: [...packages.values()].sort((a, b) => b.bytes - a.bytes || (a.name < b.name ? -1 : 1)),
    externals: listOf(externals),
    nodeBuiltins: listOf(nodeBuiltins),
    failure: null,
    exports: isCommonJs ? [] : listOf(described.flatMap(({ exports }) => exports)),
  };
}

export async function measureBundle(
  { packages: [subject], options, loadDependency }: AnalysisInput<BundleOptions>,
  limits: ProcessLimits = LIMITS,
): Promise<BundleSize> {
  const tree = packageTree(subject, loadDependency);
  const graph = moduleGraph(tree, options.entry);
  const entries = entryPointsOf(tree.root.manifestIn(".") ?? {}).slice(0, MAX_LISTED);
  const measured = await withEsbuild(limits, async (folder) => {
    let built = await build(graph, options.exports, folder);
    for (let builds = 1; builds < MAX_BUILDS && graph.learn(built.messages); builds++)
      built = await build(graph, options.exports, folder);
    return "errors" in built
      ? noBundle(explainFailure(built.errors, graph, options.entry))
      : measure(graph, built.outputs, built.metafile);
  });
  return { ...measured, entries };
}
