// Two made-up projects, saved some weeks ago, that between them have every kind of fix and a new malware report.
import { LOCK_FORMATS, type TestGraph } from "../../src/formats/project/lockfiles/test-locks.ts";
import { parseProject } from "../../src/formats/project/project.ts";
import type { Context } from "../../src/services/context.ts";
import { judgeSaved, saveProject } from "../../src/services/project/saved.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";
import type { Upstreams } from "../stand-ins/upstreams.ts";

const made = (name: string, description: string): PackageBuilder =>
  aPackage(name).description(description).manifest({ license: "MIT" }).daily(400);
const needs = (dependencies: Record<string, string>): object => ({ dependencies });

const tintwort = (): PackageBuilder =>
  made("tintwort", "Colours for the terminal.").version("2.0.0").version("2.0.1");

const packages = (): PackageBuilder[] => [
  made("tillthrush", "A checkout for small shops.")
    .version("3.1.0", needs({ pursemole: "^1.2.0", tintwort: "^2.0.0" }))
    .version("3.2.0", needs({ pursemole: "^1.2.0", tintwort: "^2.0.0" })),
  made("pursemole", "Reads amounts of money.")
    .version("1.2.0")
    .version("1.2.4")
    .advisory("<1.2.4", { severity: "critical", title: "Prototype pollution in parseAmount" }),
  made("snapstoat", "Snapshot tests.")
    .version("4.0.0", needs({ globgrebe: "0.9.0", tintwort: "1.0.0" }))
    .version("5.0.0", needs({ globgrebe: "^1.0.0" })),
  made("globgrebe", "Matches paths.")
    .version("0.9.0", { deprecated: "Versions before 1 are no longer maintained." })
    .version("1.0.0")
    .advisory("<1.0.0", { severity: "moderate", title: "Slow matching of nested braces" }),
  made("thumbtern", "Makes thumbnails.").version("1.0.0", { scripts: { install: "node build.js" } }),
  tintwort().version("1.0.0").tag("latest", "2.0.1"),
];

const STOREFRONT = {
  lockfileVersion: 3,
  packages: {
    "": {
      name: "storefront",
      ...needs({ tillthrush: "^3.1.0", thumbtern: "^1.0.0" }),
      devDependencies: { snapstoat: "^4.0.0" },
    },
    "node_modules/tillthrush": { version: "3.1.0", ...needs({ pursemole: "^1.2.0", tintwort: "^2.0.0" }) },
    "node_modules/pursemole": { version: "1.2.0" },
    "node_modules/tintwort": { version: "2.0.1" },
    "node_modules/thumbtern": { version: "1.0.0" },
    "node_modules/snapstoat": { version: "4.0.0", ...needs({ globgrebe: "0.9.0", tintwort: "1.0.0" }) },
    "node_modules/snapstoat/node_modules/tintwort": { version: "1.0.0" },
    "node_modules/globgrebe": { version: "0.9.0" },
  },
};

const BACK_OFFICE: TestGraph = {
  direct: [0],
  packages: [
    { name: "tillthrush", version: "3.2.0", needs: [1, 2] },
    { name: "pursemole", version: "1.2.4", needs: [] },
    { name: "tintwort", version: "2.0.0", needs: [] },
  ],
};

/** `travel` sets the clock, and ends on today. */
export async function saveSampleProjects(
  ctx: Context,
  up: Upstreams,
  travel: (daysAgo: number) => void,
): Promise<void> {
  up.add(packages());
  travel(20);
  const pnpm = LOCK_FORMATS.find(([label]) => label === "pnpm 9")?.[2](BACK_OFFICE) ?? "";
  const files = { storefront: JSON.stringify(STOREFRONT), "back-office": pnpm };
  const saved = [];
  for (const [name, text] of Object.entries(files))
    saved.push(await saveProject(ctx, name, parseProject(Buffer.from(text))));
  for (const project of saved) await judgeSaved(ctx, project);
  travel(0);
  const malware = { severity: "critical", title: "Malware in tintwort", cwe: ["CWE-506"] } as const;
  up.add(tintwort().version("1.0.0").version("2.0.2").advisory("2.0.1", malware));
  for (const project of saved) await judgeSaved(ctx, project);
}
