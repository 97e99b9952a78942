// Starts the built site on the stand-ins, with made-up data and a banner that says so.
import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { isolatedEnv, scratchFolder } from "../support/settings.ts";
import { addSampleCatalogue, LOOKALIKE } from "./catalogue.ts";
import { fillSampleStore } from "./store.ts";
import { addSampleWorld, SAMPLE, setSampleNews } from "./world.ts";

let daysAgo = 0;
const now = (): number => Date.now() - daysAgo * 86_400_000;
const up = await startUpstreams({ now });
const folder = scratchFolder();
const env = isolatedEnv(folder, {
  ...up.env,
  PKGSTATS_PORT: process.env.PKGSTATS_PORT ?? "3000",
  PKGSTATS_BANNER: "Sample data: every package, account and figure here is made up.",
});

console.error("Making up packages and their history…");
addSampleWorld(up, now());
addSampleCatalogue(up, now());
await fillSampleStore(
  { env, cwd: folder },
  now,
  (days) => {
    daysAgo = days;
    setSampleNews(up, Date.now(), days < 1);
  },
  up,
);
console.error(
  `Try /projects, pkg:${SAMPLE.flagship}, pkg:${LOOKALIKE}, @${SAMPLE.maintainer} and ${SAMPLE.rivals.join(" vs ")}.`,
);

const program = join(import.meta.dirname, "../../dist/pkgstats.js");
const site = spawn(process.execPath, [program, "serve", ...process.argv.slice(2)], {
  cwd: folder,
  env: { PATH: process.env.PATH, ...env, PKGSTATS_ACCOUNT_ANALYSES: "30" },
  stdio: "inherit",
});
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => site.kill(signal));
site.on("exit", async (code) => {
  await up.close();
  rmSync(folder, { recursive: true, force: true });
  process.exitCode = code ?? 0;
});
