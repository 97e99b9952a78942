// Tries each packed library as its users get it: `npx tsx scripts/check-libraries.ts [name…]`.
// It needs no registry: a library's dependencies are packed from the checkout's node_modules.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { create as createTarball } from "tar";
import { TSC } from "../packages/build-types.ts";
import { type Library, PACKAGES, selectLibraries } from "../packages/library.ts";
import { lintTarball, run } from "./packing.ts";

const NODE_MODULES = join(PACKAGES, "../node_modules");
const CONSUMERS = join(PACKAGES, "../scripts/library-consumers");
const SERVER_ONLY = ["fastify-xsurf"];

/** The file names that users of an original import, and something that each must give. */
const ORIGINAL_FILES: Record<string, Record<string, string>> = {
  "phoenix-ujs": {
    "ujs.js": "globalThis.UJS.xhr",
    "ujs.min.js": "globalThis.UJS.xhr",
    "ujs.es.js": "loaded.default.xhr",
    "ujs.cjs.js": "loaded.default.xhr",
  },
};

/** A library, and the empty project outside the checkout that installs it. */
interface Trial {
  library: Library;
  project: string;
}

function readManifest({ folder }: Library): { dependencies?: Record<string, string> } {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

function pack({ library, project }: Trial): string {
  run(library.folder, "npm", ["pack", "--pack-destination", project]);
  const [tarball = ""] = readdirSync(project);
  return join(project, tarball);
}

function install({ library, project }: Trial, tarball: string): void {
  const dependencies = Object.keys(readManifest(library).dependencies ?? {}).map((name, index) => {
    const file = join(project, `dependency-${index}.tgz`);
    createTarball({ file, cwd: join(NODE_MODULES, name), prefix: "package", gzip: true, sync: true }, ["."]);
    return file;
  });
  writeFileSync(join(project, "package.json"), "{}");
  const flags = [
    "--offline",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--cache",
    join(project, "cache"),
  ];
  run(project, "npm", ["install", ...flags, tarball, ...dependencies]);
  for (const file of ["README.md", "LICENSE"]) {
    const path = join(project, "node_modules/@pkgstats", library.name, file);
    if (!existsSync(path)) throw new Error(`The tarball has no ${file}.`);
  }
}

/** Gives the project what a user would have installed for their own code. */
function lend(project: string, name: string): void {
  const link = join(project, "node_modules", name);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(join(NODE_MODULES, name), link, "junction");
}

/** `import x = require(…)` gets the bare `module.exports`, where a default import would accept `.default` too. */
function asCommonJs(consumer: string, library: Library): string {
  if (!library.hasRequireEntry) return consumer;
  return consumer.replace(/^import (\w+) from ("@pkgstats\/[^"]+");$/gm, "import $1 = require($2);");
}

function compileAndRunConsumer({ library, project }: Trial): void {
  const consumer = readFileSync(join(CONSUMERS, `${library.name}.mts`), "utf8");
  lend(project, "@types/node");
  if (consumer.includes('from "fastify"')) lend(project, "fastify");
  writeFileSync(join(project, "consumer.mts"), consumer);
  writeFileSync(join(project, "consumer.cts"), asCommonJs(consumer, library));
  // node16 refuses to `require` an ES module's declarations, which later modes let pass.
  const flags = ["--strict", "--module", "node16", "--target", "es2022", "--types", "node"];
  run(project, process.execPath, [TSC, ...flags, "consumer.mts", "consumer.cts"]);
  run(project, process.execPath, ["consumer.mjs"]);
  run(project, process.execPath, ["consumer.cjs"]);
}

function compareExports({ library, project }: Trial): void {
  const name = `"@pkgstats/${library.name}"`;
  const script = `const required = require(${name});
    import(${name}).then((imported) => {
      const absent = Object.keys(imported).filter((key) => key !== "default" && !(key in required));
      if (absent.length > 0) throw new Error("require lacks " + absent.join(", "));
    });`;
  writeFileSync(join(project, "exports.cjs"), script);
  // Before 20.19, Node could not `require` an ES module.
  run(project, process.execPath, ["--no-experimental-require-module", "exports.cjs"]);
}

function loadOriginalFiles({ library, project }: Trial): void {
  for (const [file, value] of Object.entries(ORIGINAL_FILES[library.name] ?? {})) {
    const script = `const loaded = await import("@pkgstats/${library.name}/${file}");
      if (!${value}) throw new Error("${file} did not give ${value}.");`;
    run(project, process.execPath, ["--input-type=module", "--eval", script]);
  }
}

async function bundleForBrowsers({ library, project }: Trial): Promise<void> {
  if (SERVER_ONLY.includes(library.name)) return;
  const name = `"@pkgstats/${library.name}"`;
  await build({
    stdin: {
      contents: `import * as all from ${name}; console.log(all, require(${name}));`,
      resolveDir: project,
    },
    bundle: true,
    platform: "browser",
    write: false,
    logLevel: "silent",
  });
}

async function check(library: Library): Promise<void> {
  const trial = { library, project: mkdtempSync(join(tmpdir(), `check-${library.name}-`)) };
  try {
    const tarball = pack(trial);
    await lintTarball(tarball);
    install(trial, tarball);
    compareExports(trial);
    loadOriginalFiles(trial);
    await bundleForBrowsers(trial);
    compileAndRunConsumer(trial);
  } finally {
    rmSync(trial.project, { recursive: true, force: true });
  }
}

function report(subject: string, error: unknown): void {
  console.error(`${subject}: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}

try {
  for (const library of selectLibraries(process.argv.slice(2))) {
    await check(library).then(
      () => console.log(`${library.name}: passed`),
      (error) => report(`${library.name} failed`, error),
    );
  }
} catch (error) {
  report("Nothing was checked", error);
}
