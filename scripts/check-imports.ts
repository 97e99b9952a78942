// Holds the directions in which the layers may import each other. docs/architecture.md draws them.
import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const BASE = ["model", "runtime"];

const MAY_IMPORT: Record<string, string[]> = {
  model: [],
  runtime: [],
  charts: ["model"],
  config: ["model"],
  formats: ["model"],
  analysis: [...BASE, "formats", "readme"],
  readme: BASE,
  store: BASE,
  upstream: [...BASE, "formats"],
  services: [...BASE, "analysis", "config", "formats", "readme", "store", "upstream"],
  jobs: [...BASE, "config", "services", "store", "upstream"],
  mcp: [...BASE, "formats", "services"],
  web: [...BASE, "config", "formats", "charts", "services", "mcp"],
  cli: [...BASE, "config", "formats", "services", "jobs", "mcp", "web"],
};

/** Routes and commands reach the store and the upstreams through services, but must know their errors. */
const ERRORS = ["src/store/database.ts", "src/upstream/upstream-error.ts"];

const sourcesIn = (folder: string): string[] =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
    .map((file) => posix.join(folder, file.replaceAll(sep, "/")))
    .filter((file) => /\.tsx?$/.test(file) && !/\.test\.|node_modules|\/dist\//.test(file));

const importsOf = (file: string): string[] =>
  [...readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import\(?\s*)"([^"]+)"/g)].map(
    ([, target = ""]) => (target.startsWith(".") ? posix.join(posix.dirname(file), target) : target),
  );

function isAllowed(file: string, target: string): boolean {
  const [area, layer = ""] = file.split("/");
  const [targetArea, targetLayer = ""] = target.split("/");
  if (area === "packages")
    return (
      targetArea !== "src" &&
      (targetArea !== "packages" || targetLayer === layer || file.split("/").length === 2)
    );
  if (layer === "model" && target.startsWith("node:")) return false;
  if (["web", "cli", "mcp"].includes(layer) && ERRORS.includes(target)) return true;
  if (targetArea === "src") return targetLayer === layer || (MAY_IMPORT[layer] ?? []).includes(targetLayer);
  return !["test", "bench", "scripts", "packages"].includes(targetArea ?? "");
}

const faults = [...sourcesIn("src"), ...sourcesIn("packages")].flatMap((file) =>
  importsOf(file)
    .filter((target) => !isAllowed(file, target))
    .map((target) => `${file} may not import ${target}`),
);
const readsDocumentsItself = (file: string): boolean =>
  !file.startsWith("src/services/resources/") &&
  /\bstore\.documents\b/.test(readFileSync(join(ROOT, file), "utf8"));
for (const file of sourcesIn("src").filter(readsDocumentsItself))
  faults.push(`${file} must declare a resource, and not read store.documents itself`);
console.log(faults.join("\n") || "Imports run the right way.");
process.exitCode = faults.length > 0 ? 1 : 0;
