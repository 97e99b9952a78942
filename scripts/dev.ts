// Runs the site. When server code, CSS or the client script changes, it is rebuilt and restarted, and open pages reload.
// Arguments go to `pkgstats serve`.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, type FSWatcher, readdirSync, renameSync, rmSync, watch } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { bundleViewer, ROOT, SOURCES } from "./bundle.ts";

const BUILT_FROM = /(?<!\.test)\.(tsx?|css|svg)$/;
// An editor's save, or a change of branch, is several events.
const SETTLE_MS = 100;

const folder = join(ROOT, ".cache", `dev-${process.pid}`);
const [building, running] = [join(folder, "building"), join(folder, "running")];

const watchers: FSWatcher[] = [];
let args = process.argv.slice(2);
let server: ChildProcess | undefined;
let steps = Promise.resolve();
let restartWaits = false;

/** Node's recursive watch on Linux can lose a file that an editor saves by renaming, so each folder is watched. */
function watchSources(): void {
  for (const watcher of watchers.splice(0)) watcher.close();
  for (const source of SOURCES.map((path) => join(ROOT, path))) {
    const inner = readdirSync(source, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ parentPath, name }) => join(parentPath, name));
    for (const path of [source, ...inner])
      watchers.push(watch(path, (_event, file) => BUILT_FROM.test(file ?? "") && restartSoon()));
  }
}

async function stopServer(): Promise<void> {
  if (server?.kill()) await once(server, "exit");
}

/** The time gives each build's script an address of its own, which the next build does not serve. */
const reloader = (): string => `// ${Date.now()}
setInterval(() => fetch(import.meta.url, { method: "HEAD", cache: "no-store" })
  .then(({ status }) => status === 404 && location.reload(), () => {}), 1000);
`;

/** A build that fails leaves the last good one serving. */
async function restart(): Promise<void> {
  await sleep(SETTLE_MS);
  restartWaits = false;
  watchSources();
  await bundleViewer(building);
  appendFileSync(join(building, "assets/site.js"), reloader());
  await stopServer();
  rmSync(running, { recursive: true, force: true });
  renameSync(building, running);
  server = spawn(process.execPath, [join(running, "pkgstats.js"), "serve", ...args], { stdio: "inherit" });
  server.on("exit", (status) => status && console.error("The server stopped. Waiting for a change…"));
  args = args.filter((arg) => arg !== "--open");
}

function restartSoon(): void {
  if (restartWaits) return;
  restartWaits = true;
  // esbuild prints its own errors.
  steps = steps.then(restart).catch((error) => {
    console.error(error.errors ? "The build failed. Waiting for a change…" : error);
  });
}

for (const signal of ["SIGINT", "SIGTERM"] as const) {
  process.on(signal, () => {
    steps = steps.then(stopServer).then(() => {
      rmSync(folder, { recursive: true, force: true });
      process.exit();
    });
  });
}
restartSoon();
