// Real Verdaccio as a child process on loopback, with no uplinks and its audit forwarding off.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, request, type Server } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Fields, PackageFixture, Release } from "../builders/fixture.ts";
import type { PackageBuilder } from "../builders/package.ts";
import { readmeOf, tarballName, tarballOf } from "../builders/tarball.ts";
import { freePort } from "../stand-ins/free-port.ts";

const PROGRAM = join(dirname(createRequire(import.meta.url).resolve("verdaccio")), "../bin/verdaccio");
const LOOPBACK_ONLY = new URL("loopback-only.mjs", import.meta.url).href;
const USER = "sample-publisher";

interface VerdaccioOptions {
  /** Scopes that need the token to be read, such as `@acme`; `*` protects every package. */
  protectedScopes?: string[];
  /** Such as `/npm`. A reverse proxy in front strips it, as Verdaccio expects. */
  pathPrefix?: string;
  /** Writes requests as JSON lines to `logFile`. */
  jsonLog?: boolean;
  web?: boolean;
}

export interface Verdaccio {
  /** With the prefix, and no trailing slash. */
  url: string;
  user: string;
  token: string;
  /** The `.npmrc` line that gives the token to this registry. */
  npmrcAuth: string;
  logFile: string;
  pid: number;
  /** Publishes every version in order, then sets the tags. Verdaccio dates them itself. */
  publish(...builders: PackageBuilder[]): Promise<void>;
  close(): Promise<void>;
}

function configuration(options: VerdaccioOptions, folder: string, logFile: string): Fields {
  const rule = (access: string): Fields => ({
    access,
    publish: "$authenticated",
    unpublish: "$authenticated",
  });
  const patterns = (options.protectedScopes ?? []).map((scope) => (scope === "*" ? "**" : `${scope}/*`));
  const guarded = Object.fromEntries(patterns.map((pattern) => [pattern, rule("$authenticated")]));
  return {
    storage: join(folder, "storage"),
    // It checks the password at every request, which bcrypt would make most of a test's time.
    auth: { htpasswd: { file: join(folder, "htpasswd"), algorithm: "sha1" } },
    uplinks: {},
    middlewares: { audit: { enabled: false } },
    packages: { ...guarded, "**": guarded["**"] ?? rule("$all") },
    web: { enable: options.web ?? false, gravatar: false, rateLimit: { windowMs: 1000, max: 1e9 } },
    url_prefix: options.pathPrefix,
    max_body_size: "300mb",
    log: options.jsonLog
      ? { type: "file", path: logFile, format: "json", level: "http" }
      : { type: "stdout", format: "json", level: "fatal" },
  };
}

function untilStarted(child: ChildProcess): Promise<unknown> {
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (chunk) => {
      output = `${output}${chunk}`.slice(-4000);
    });
  }
  return new Promise((resolve, reject) => {
    child.once("message", resolve).once("error", reject);
    child.once("close", () => reject(new Error(`Verdaccio did not start:\n${output}`)));
  });
}

async function startPrefixProxy(prefix: string, port: number): Promise<Server> {
  const proxy = createServer((incoming, response) => {
    const { method, headers, url = "" } = incoming;
    if (!url.startsWith(`${prefix}/`)) return void response.writeHead(404).end();
    const onward = request(
      { host: "127.0.0.1", port, method, headers, path: url.slice(prefix.length) },
      (reply) => reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    incoming.pipe(onward.on("error", () => response.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return proxy;
}

async function put(url: string, body: unknown, token?: string): Promise<Fields> {
  const headers = { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }) };
  const reply = await fetch(url, { method: "PUT", headers, body: JSON.stringify(body) });
  if (!reply.ok) throw new Error(`Verdaccio answered ${reply.status} to PUT ${url}: ${await reply.text()}`);
  return reply.json();
}

function publication(name: string, release: Release, registry: string): Fields {
  const { version } = release;
  const { bytes, dist } = tarballOf(release);
  const file = tarballName(name, version);
  const manifest = {
    ...release.manifest,
    _id: `${name}@${version}`,
    readme: readmeOf(release)?.text,
    dist: { shasum: dist.shasum, integrity: dist.integrity, tarball: `${registry}/${name}/-/${file}` },
  };
  return {
    _id: name,
    name,
    "dist-tags": { latest: version },
    versions: { [version]: manifest },
    _attachments: {
      [file]: {
        content_type: "application/octet-stream",
        data: bytes.toString("base64"),
        length: bytes.length,
      },
    },
  };
}

async function publish(
  { name, releases, tags }: PackageFixture,
  registry: string,
  token: string,
): Promise<void> {
  const escaped = name.replace("/", "%2f");
  for (const release of releases)
    await put(`${registry}/${escaped}`, publication(name, release, registry), token);
  for (const [tag, version] of Object.entries(tags)) {
    await put(`${registry}/-/package/${escaped}/dist-tags/${tag}`, version, token);
  }
}

export async function startVerdaccio(options: VerdaccioOptions = {}): Promise<Verdaccio> {
  const folder = mkdtempSync(join(tmpdir(), "pkgstats-verdaccio-"));
  const logFile = join(folder, "verdaccio.log");
  const configFile = join(folder, "config.yaml");
  writeFileSync(configFile, JSON.stringify(configuration(options, folder, logFile)));
  const port = await freePort();
  const child = fork(PROGRAM, ["--config", configFile, "--listen", `127.0.0.1:${port}`], {
    cwd: folder,
    env: { PATH: process.env.PATH, HOME: folder, NODE_ENV: "production" },
    execArgv: ["--import", LOOPBACK_ONLY],
    silent: true,
  });
  const ended = new Promise((resolve) => child.once("close", resolve));
  const kill = (): void => void child.kill("SIGKILL");
  process.on("exit", kill);
  let proxy: Server | undefined;

  async function close(): Promise<void> {
    process.off("exit", kill);
    proxy?.close().closeAllConnections();
    kill();
    await ended;
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    await untilStarted(child);
    if (options.pathPrefix) proxy = await startPrefixProxy(options.pathPrefix, port);
    const url = `http://127.0.0.1:${(proxy?.address() as AddressInfo)?.port ?? port}${options.pathPrefix ?? ""}`;
    const { token } = await put(`${url}/-/user/org.couchdb.user:${USER}`, {
      name: USER,
      password: "made-up-password",
    });
    return {
      url,
      user: USER,
      token,
      npmrcAuth: `${url.slice("http:".length)}/:_authToken="${token}"`,
      logFile,
      pid: child.pid as number,
      async publish(...builders) {
        for (const builder of builders) await publish(builder.build(), url, token);
      },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
