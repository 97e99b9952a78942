// `pkgstats diff --patch` against `npm diff`, and `pkgstats upgrade` against TypeScript 6 checking the same project.
import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../scripts/bundle.ts";
import { installedBuilders, installedPackages } from "../test/stand-ins/installed.ts";
import { programPath } from "../test/support/program.ts";
import type { Benchmark, Result } from "./result.ts";
import { percentile, verdict, withRig } from "./rig.ts";

const FILES = 2000;
/** One file in this many uses the package, and one in five of those a member that version 5 removed. */
const IMPORTING = 10;
const ROUNDS = 3;

function sourceOf(n: number): string {
  const below = Math.floor(n / 2);
  const route = `
export async function routes${n}(app: FastifyInstance): Promise<void> {
  app.get<{ Params: { id: string } }>("/items/${n}/:id", async (request, reply) => {
    request.log.info({ took: ${n % (5 * IMPORTING) ? "reply.elapsedTime" : "reply.getResponseTime()"} });
    return reply.code(200).send(new Store${n}().find(request.params.id));
  });
}`;
  return `${n % IMPORTING ? "" : 'import type { FastifyInstance } from "fastify";'}
${n ? `import { type Item${below}, total${below} } from "./m${below}.js";` : ""}

export interface Item${n} { id: string; price: number; tags: string[]; parent?: Item${below} }

export class Store${n} {
  private readonly items = new Map<string, Item${n}>();
  add(item: Item${n}): this {
    this.items.set(item.id, item);
    return this;
  }
  find(id: string): Item${n} | undefined {
    return this.items.get(id);
  }
  tagged(tag: string): Item${n}[] {
    return [...this.items.values()].filter((item) => item.tags.includes(tag)).sort((a, b) => a.price - b.price);
  }
}

export function total${n}(items: Item${n}[]): number {
  return items.reduce((sum, { price, parent }) => sum + price + (parent ? total${below}([parent]) : 0), 0);
}
${n % IMPORTING ? "" : route}
`;
}

/** A made-up project on the real fastify 4. */
function writeProject(folder: string, fastify: { version: string; folder: string }): void {
  for (const part of ["src", "node_modules"]) mkdirSync(join(folder, part), { recursive: true });
  symlinkSync(fastify.folder, join(folder, "node_modules/fastify"));
  symlinkSync(join(ROOT, "node_modules/@types"), join(folder, "node_modules/@types"));
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
  writeFileSync(
    join(folder, "package.json"),
    JSON.stringify({ type: "module", dependencies: { fastify: fastify.version } }),
  );
  for (let n = 0; n < FILES; n++) writeFileSync(join(folder, `src/m${n}.ts`), sourceOf(n));
}

const row = (name: string, own: number[], other: number, rival: string): Result => {
  const ms = percentile(own, 0.5);
  return {
    name,
    measured: `${(other / ms).toFixed(1)}× as fast (${Math.round(ms)} against ${Math.round(other)} ms)`,
    target: `at least 3× as fast as ${rival}`,
    outcome: verdict(other >= 3 * ms),
  };
};

export const run: Benchmark = () =>
  withRig(async ({ up, env: settings }) => {
    const installed = installedPackages();
    up.add(installedBuilders(installed));
    const [from, to] = ["4.", "5."].map((major) =>
      installed.find(({ name, version }) => name === "fastify" && version.startsWith(major)),
    );
    if (!from || !to) throw new Error("fastify 4 and 5 are not both installed.");
    const home = settings.HOME as string;
    const pkgstats = [process.execPath, await programPath()];

    async function time([file = "", ...args]: string[], more = {}): Promise<{ ms: number; stdout: string }> {
      const env = { ...settings, PATH: process.env.PATH, ...more };
      const start = performance.now();
      const { stdout } = await promisify(execFile)(file, args, { env, cwd: home, maxBuffer: 1 << 26 });
      return { ms: performance.now() - start, stdout };
    }

    const specs = [from, to].map(({ version }) => `--diff=fastify@${version}`);
    const npm = await time(["npm", "diff", ...specs, "--registry", up.registry.url, "--no-update-notifier"]);
    const filesIn = (patch: string): number => patch.match(/^diff --git /gm)?.length ?? 0;
    const patches: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const own = await time([...pkgstats, "diff", "fastify", "4", "5", "--patch"], {
        PKGSTATS_DATABASE: join(home, `empty-${round}.db`),
      });
      if (filesIn(own.stdout) < filesIn(npm.stdout) * 0.95)
        throw new Error("The patch lacks files that npm's has.");
      patches.push(own.ms);
    }

    const project = join(home, "project");
    writeProject(project, from);
    const upgrade = [...pkgstats, "upgrade", "fastify@5", project, "--json"];
    await time(upgrade);
    const upgrades: number[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const { ms, stdout } = await time(upgrade);
      const found = JSON.parse(stdout).uses.filter(({ symbol }: { symbol: string }) =>
        symbol.endsWith("getResponseTime"),
      );
      if (found.length !== FILES / IMPORTING / 5)
        throw new Error(`upgrade found ${found.length} of the planted lines.`);
      upgrades.push(ms);
    }
    const tsc = await time([process.execPath, join(ROOT, "node_modules/typescript6/bin/tsc"), "-p", project]);
    return [
      row("A first `diff fastify 4 5 --patch`", patches, npm.ms, "`npm diff`"),
      row("`upgrade fastify@5` on 2,000 files, review stored", upgrades, tsc.ms, "TypeScript 6's check"),
    ];
  });
