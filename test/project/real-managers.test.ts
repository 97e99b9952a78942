// Runs once: the managers write the same files whatever the store.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { readProject } from "../../src/formats/project/folder.ts";
import { aFolder } from "../../src/formats/text/test-files.ts";
import { NO_RULES } from "../../src/model/project/rules.ts";
import { judgeProject } from "../../src/services/project/project.ts";
import { NO_DEADLINE } from "../../src/services/resources/deadline.ts";
import { aPackage } from "../builders/package.ts";
import { describeWithTools, toolPath } from "../support/tools.ts";
import { startViewer } from "../support/viewer.ts";

const LOOPBACK_ONLY = new URL("../support/loopback-only.mjs", import.meta.url).href;
const onNode = (path: string) => () => `"${process.execPath}" "${toolPath(path)}"`;
const bun = () => `"${toolPath(`@oven/${readdirSync(toolPath("@oven"))[0]}/bin/bun`)}"`;

/** The command that each is called by, and the program behind it. */
const MANAGERS = {
  npm: ["npm", null],
  "pnpm 8": ["pnpm", onNode("pnpm8/bin/pnpm.cjs")],
  "pnpm 10": ["pnpm", onNode("pnpm10/bin/pnpm.cjs")],
  "Yarn 1": ["yarn", onNode("yarn1/bin/yarn.js")],
  "Yarn 4": ["yarn", onNode("yarn4/bin/yarn.js")],
  Bun: ["bun", bun],
} as const;

const needs = (dependencies) => ({ dependencies });
const mit = (name: string) => aPackage(name).manifest({ license: "MIT" });

/** The fixed releases come out after the project is locked. */
const world = (fixed: boolean) => [
  (fixed ? mit("sap").version("1.0.0").version("1.0.1") : mit("sap").version("1.0.0")).advisory("<1.0.1"),
  mit("bough").version("1.0.0", needs({ sap: "^1.0.0", "@reed/core": "^1.0.0", knot: "1.0.0" })),
  mit("knot").version("1.0.0").version("1.1.0").advisory("<1.1.0", { severity: "moderate" }),
  mit("@reed/core").version("1.0.0").version("1.5.0").version("2.0.0"),
  mit("tool")
    .version("1.0.0", needs({ worn: "1.0.0" }))
    .version("2.0.0"),
  aPackage("worn").manifest({ license: "GPL-3.0-only" }).advisory("*", { severity: "critical" }),
];

const filesFor = (command: string, registry: string) => ({
  "package.json": {
    name: "grove",
    private: true,
    workspaces: ["apps/*"],
    dependencies: { bough: "^1.0.0", reeds: "npm:@reed/core@^2.0.0" },
  },
  "apps/site/package.json": { name: "site", version: "1.0.0", devDependencies: { tool: "^1.0.0" } },
  ...(command === "pnpm" && { "pnpm-workspace.yaml": "packages: [apps/*]\n" }),
  ".npmrc": `registry=${registry}/\nupdate-notifier=false\naudit=false\nfund=false\nprefer-online=true\n`,
  ".yarnrc": `registry "${registry}/"\ndisable-self-update-check true\n`,
  ".yarnrc.yml": `npmRegistryServer: ${registry}\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\nnpmMinimalAgeGate: 0\n`,
});

async function lockedBy(manager: keyof typeof MANAGERS, registry: string) {
  const [command, program] = MANAGERS[manager];
  const [root, home] = [aFolder(filesFor(command, registry)), aFolder({})];
  if (program) writeFileSync(join(home, command), `#!/bin/sh\nexec ${program()} "$@"\n`, { mode: 0o755 });
  let runs = 0;
  async function run(line: string): Promise<void> {
    // A home for each run, so that no cache hides a new release.
    const own = join(home, `${runs++}`);
    mkdirSync(own);
    const env = {
      HOME: own,
      PATH: `${home}:${dirname(process.execPath)}:${process.env.PATH}`,
      NODE_OPTIONS: `--import ${LOOPBACK_ONLY}`,
      npm_config_globalconfig: join(own, "npmrc"),
      npm_config_registry: `${registry}/`,
      npm_config_store_dir: join(home, "store"),
      DO_NOT_TRACK: "1",
    };
    await promisify(execFile)("sh", ["-c", line], { cwd: root, env }).catch(({ stdout, stderr }) => {
      throw new Error(`${manager} failed on ${line}: ${stdout}${stderr}`);
    });
  }
  await run(`${command} install`);
  return { root, run };
}

describeWithTools("a project locked by each real manager", () => {
  const names = Object.keys(MANAGERS) as (keyof typeof MANAGERS)[];

  async function start() {
    const viewer = await startViewer({ packages: world(false) });
    const projects = await Promise.all(names.map((name) => lockedBy(name, viewer.up.registry.url)));
    viewer.up.add(world(true));
    const rules = { ...NO_RULES, licenses: ["MIT"] };
    const judge = async (root: string) =>
      judgeProject(viewer.ctx, await readProject(root), NO_DEADLINE, { rules });
    return { projects, judge };
  }

  it("gets the same report", { timeout: 300_000 }, async () => {
    const { projects, judge } = await start();
    const reports = await Promise.all(projects.map(({ root }) => judge(root)));
    const alike = reports.map(({ manager: _manager, problems, ...rest }) => ({
      ...rest,
      problems: problems.map(({ fix, ...problem }) => ({ ...problem, fix: fix?.text })),
    }));
    expect(reports.map(({ manager }) => manager)).toEqual(names.map((name) => MANAGERS[name][0]));
    expect(alike[0]).toMatchObject({
      unchecked: [],
      notes: [],
      problems: [
        {
          kind: "advisory",
          path: ["tool@1.0.0", "worn@1.0.0"],
          dev: true,
          fix: expect.stringContaining("tool to ^2.0.0 in site"),
        },
        {
          kind: "advisory",
          path: ["bough@1.0.0", "sap@1.0.0"],
          dev: false,
          fix: expect.stringContaining("Refresh sap"),
        },
        { kind: "license", name: "worn" },
        { kind: "advisory", name: "knot", fix: expect.stringContaining("Force knot") },
        { kind: "duplicate", name: "@reed/core" },
      ],
    });
    for (const [index, name] of names.entries()) expect([name, alike[index]]).toEqual([name, alike[0]]);

    // Running the fixes starts the managers some twenty times more, so it is done on request.
    if (!process.env.RUN_FIXES) return;
    for (const [index, { root, run }] of projects.entries()) {
      for (const { name, fix } of reports[index].problems.filter(({ kind }) => kind === "advisory")) {
        await run(fix.command);
        const { problems, unchecked, dependencies } = await judge(root);
        const left = [...problems.filter((each) => each.name === name), ...unchecked];
        expect
          .soft([names[index], fix.command, left, dependencies.length])
          .toEqual([names[index], fix.command, [], 3]);
      }
    }
  });
});
