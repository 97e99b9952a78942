// Prints the format that Node's own loader gives the main entry of each installed package. Nothing is run.
// Needs --expose-internals, since no public function tells a file's format without loading it.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { installedPackages } from "../../test/stand-ins/installed.ts";

/** For `import`, then for `require`; `null` where it does not resolve. */
export type Loaded = (string | null)[];

const internal = createRequire(import.meta.url);
const { defaultResolve } = internal("internal/modules/esm/resolve");
const { defaultGetFormat } = internal("internal/modules/esm/get_format");

function formatOf(resolve: () => URL): string | null {
  try {
    const url = resolve();
    return defaultGetFormat(url, { source: readFileSync(url, "utf8") });
  } catch {
    return null;
  }
}

const loaded = installedPackages().map(({ folder }, index): Loaded => {
  // Under a name of its own, so that `punycode` is not Node's and an alias is found.
  const link = join(process.argv[2], "node_modules", `package-${index}`);
  mkdirSync(dirname(link), { recursive: true });
  symlinkSync(folder, link, "junction");
  const parentURL = pathToFileURL(join(process.argv[2], "main.js")).href;
  return [
    formatOf(() => new URL(defaultResolve(`package-${index}`, { parentURL }).url)),
    formatOf(() => pathToFileURL(createRequire(parentURL).resolve(`package-${index}`))),
  ];
});
console.log(JSON.stringify(loaded));
