// Uses an installed `pkgstats` on loopback stand-ins, so that every thread, asset and lazy dependency is loaded.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import own from "../package.json" with { type: "json" };
import { aPackage } from "../test/builders/package.ts";
import { BlueskyStandIn } from "../test/stand-ins/social/bluesky.ts";
import { MastodonStandIn } from "../test/stand-ins/social/mastodon.ts";
import { XStandIn } from "../test/stand-ins/social/x.ts";
import { startUpstreams } from "../test/stand-ins/upstreams.ts";
import { postgresPath, startPostgres } from "../test/support/postgres.ts";
import { isolatedEnv } from "../test/support/settings.ts";
import { ROOT } from "./bundle.ts";

const LIMIT_MS = 120_000;
const LOOPBACK_ONLY = new URL("../test/support/loopback-only.mjs", import.meta.url).href;

const readReal = (file: string): string => readFileSync(join(ROOT, "node_modules/commander", file), "utf8");
const real = JSON.parse(readReal("package.json"));

/** A real manifest and README with made-up counts, and a packument large enough to be read in a thread. */
const packages = () => [
  aPackage("commander").version(real.version, real).readme(readReal("Readme.md"), "Readme.md").daily(1000),
  aPackage("fernwick").description("Made up: 羊歯").manyVersions(500, { padding: 1000 }).daily(10),
  // Its types need TypeScript's lib files and Node's, and misstate its code.
  aPackage("dozewick")
    .manifest({ exports: { default: "./index.js", types: "./index.d.ts" } })
    .file("index.js", 'module.exports = () => require("node:child_process").execSync("date");\n')
    .file("index.d.ts", 'export { EOL } from "node:os";\nexport default function doze(): Promise<void>;\n')
    .daily(10),
  aPackage("reedwick")
    .version("1.0.0")
    .file("index.js", "exports.sway = () => {};\nexports.bend = () => {};\n")
    .version("2.0.0")
    .file("index.js", "exports.sway = () => {};\n")
    .daily(10),
];

const PROJECT = {
  "package.json": JSON.stringify({ dependencies: { reedwick: "1.0.0" } }),
  "app.js": 'const reed = require("reedwick");\nreed.bend();\n',
};

async function visit(url: string): Promise<void> {
  async function get(path: string, type: string): Promise<Buffer> {
    const response = await fetch(new URL(path, url));
    assert.equal(response.status, 200, `${path} answered ${response.status}.`);
    assert.match(response.headers.get("content-type") ?? "", new RegExp(type), `${path} is not ${type}.`);
    return Buffer.from(await response.arrayBuffer());
  }
  // The API waits for what a page would fill in later.
  const { html } = JSON.parse(String(await get("/api/v1/readme/commander", "json")));
  assert.ok(/<h\d.*Quick Start/.test(html), "The README was not rendered.");
  assert.ok(html.includes("hljs-keyword"), "The README's code was not coloured.");
  await get("/api/v1/packages/commander", "json");
  await get("/api/v1/packages/fernwick", "json");

  const page = String(await get("/pkg:commander", "html"));
  assert.ok(page.includes(real.description) && page.includes("Quick Start"), "The page lacks the package.");
  for (const [ending, type] of Object.entries({ css: "css", js: "javascript", svg: "svg" })) {
    const [path] = new RegExp(`/assets/[\\w-]+\\.${ending}`).exec(page) ?? [];
    assert.ok(path && (await get(path, type)).length > 0, `The page has no .${ending} asset.`);
  }
  const image = await get("/social/pkg:commander.png", "png");
  assert.equal(image.toString("latin1", 1, 4), "PNG");
  for (const path of ["/", "/about", "/search?q=commander"]) await get(path, "html");
  await get("/badge/version/commander.svg", "svg");
  await get("/feed/pkg:commander.xml", "xml");
  await get("/api/v1/openapi.json", "json");
  assert.ok(String(await get("/about", "html")).includes(real.description), "The credits lack commander.");
}

async function tryServer(bin: string, env: Record<string, string>): Promise<void> {
  const server = spawn(bin, { env, cwd: env.HOME, stdio: ["ignore", "pipe", "inherit"], timeout: LIMIT_MS });
  const closed = once(server, "close");
  const url = new Promise<string>((resolve, reject) => {
    createInterface(server.stdout).on("line", (line) => {
      const address = /running at (http:[^"]+)/.exec(line)?.[1];
      if (address) resolve(address.replace("localhost", "127.0.0.1"));
      if (/"level":"(warn|error)"/.test(line)) console.error(line);
    });
    closed.then(() => reject(new Error("The server stopped.")), reject);
  });
  await url.then(visit).finally(() => server.kill());
  assert.deepEqual(await closed, [0, null], "The server did not stop cleanly.");
}

async function tryCommands(bin: string, env: Record<string, string>): Promise<void> {
  async function outputOf(args: string[]): Promise<string> {
    const { stdout, stderr } = await promisify(execFile)(bin, args, {
      env,
      cwd: env.HOME,
      timeout: LIMIT_MS,
    });
    // A slow command reports its progress there.
    assert.doesNotMatch(
      stderr,
      /warn|error|cannot|could not/i,
      `pkgstats ${args.join(" ")} warned:\n${stderr}`,
    );
    return stdout;
  }
  const answerOf = async (...args: string[]) => JSON.parse(await outputOf([...args, "--json"]));
  async function expectOutput(args: string[], wanted: string): Promise<void> {
    const stdout = await outputOf(args);
    assert.ok(stdout.includes(wanted), `pkgstats ${args.join(" ")} printed:\n${stdout}`);
  }
  await expectOutput(["--version"], own.version);
  await expectOutput(["pkg:commander"], `commander ${real.version}`);
  await expectOutput(["search", "fernwick"], "羊歯");
  await expectOutput(["project", join(ROOT, "node_modules/ms")], "direct");
  await expectOutput(["bot", "popular"], "sent");

  const api = await answerOf("api", "dozewick");
  assert.match(JSON.stringify(api.entries), /"name":"EOL".*string/, "Node's types were not read.");
  assert.match(JSON.stringify(api.entries), /Promise<void>/, "The exports were not read.");
  assert.ok((await answerOf("size", "dozewick")).gzipped > 0, "The bundle was not measured.");
  const checks = await answerOf("check", "dozewick");
  assert.equal(new Set(checks.packaging.map(({ tool }) => tool)).size, 2, "A packaging check did not run.");
  assert.deepEqual(
    checks.capabilities.map(({ kind }) => kind),
    ["shell"],
  );

  await expectOutput(["diff", "reedwick", "1.0.0", "2.0.0", "--patch"], "-exports.bend");
  const project = join(env.HOME, "project");
  mkdirSync(project);
  for (const [file, text] of Object.entries(PROJECT)) writeFileSync(join(project, file), text);
  const { uses } = await answerOf("upgrade", "reedwick@2.0.0", project);
  assert.deepEqual(
    uses.map(({ file, line }) => `${file}:${line}`),
    ["app.js:2"],
  );
}

async function tryOnPostgres(bin: string, env: Record<string, string>): Promise<void> {
  if (!postgresPath) return console.log("PostgreSQL is not installed, so it was not tried.");
  const postgres = await startPostgres();
  await tryServer(bin, { ...env, PKGSTATS_DATABASE: await postgres.createDatabase() }).finally(() =>
    postgres.close(),
  );
}

/** `home` is an empty folder. `nodeFolder` holds the `node` that runs the command. */
export async function tryInstalled(bin: string, home: string, nodeFolder: string): Promise<void> {
  const up = await startUpstreams();
  const networks = await Promise.all(
    [XStandIn, MastodonStandIn, BlueskyStandIn].map((Kind) => new Kind().start()),
  );
  up.add(packages());
  const env = isolatedEnv(home, {
    ...up.env,
    ...Object.assign({}, ...networks.map((network) => network.env)),
    PKGSTATS_PUBLIC_URL: "https://stats.example.com",
    PATH: nodeFolder,
    NODE_OPTIONS: `--import ${LOOPBACK_ONLY}`,
    COLUMNS: "80",
  });
  try {
    await tryServer(bin, env);
    await tryCommands(bin, env);
    for (const { posts } of networks) assert.equal(posts.length, 1, "A network did not get the post.");
    await tryOnPostgres(bin, env);
  } finally {
    await Promise.all([up, ...networks].map((each) => each.close()));
  }
}
