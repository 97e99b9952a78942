// The bot reaches every network as npm is told to: through its proxy, and trusting its cafile.
import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { createServer as createTlsServer } from "node:tls";
import { expect, it, onTestFinished } from "vitest";
import { describeNeeding } from "../support/machine.ts";
import { scratchFolder } from "../support/settings.ts";
import { ALL_NETWORKS, startBot, startNetworks } from "./bot.ts";

const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
const SELF_SIGNED =
  "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test -addext subjectAltName=DNS:localhost";

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

const joinTo = (port, socket) => pipeline(socket, connect(port, "127.0.0.1"), socket, () => {});

/** Forwards plain requests and tunnels others, noting each one's port. */
async function startProxy() {
  const ports = new Set();
  const server = createServer((incoming, outgoing) => {
    const { url, method, headers } = incoming;
    ports.add(new URL(url).port);
    const relay = (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
    incoming.pipe(request(url, { method, headers }, relay));
  }).on("connect", ({ url }, socket) => {
    const port = url.split(":")[1];
    ports.add(port);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    joinTo(port, socket);
  });
  return { ports, url: `http://127.0.0.1:${await listen(server)}` };
}

const statusesOf = ({ deliveries }) => deliveries.map(({ status }) => status);
const allAre = (value) => ALL_NETWORKS.map(() => value);

it("posts to every network through npm's proxy", async () => {
  const proxy = await startProxy();
  const bot = await startBot({ networks: ALL_NETWORKS, npmrc: `proxy=${proxy.url}\nnoproxy=example.test` });
  expect(statusesOf(await bot.post())).toEqual(allAre("sent"));
  for (const name of ALL_NETWORKS) expect(proxy.ports).toContain(new URL(bot[name].url).port);
});

describeNeeding("OpenSSL", hasOpenssl, "networks behind TLS and a proxy's tunnel", () => {
  async function postWith(line) {
    const folder = scratchFolder();
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
    execFileSync("openssl", [...SELF_SIGNED.split(" "), "-out", certFile, "-keyout", keyFile], {
      stdio: "pipe",
    });
    const identity = { cert: readFileSync(certFile), key: readFileSync(keyFile) };
    const { botEnv, ...networks } = await startNetworks(ALL_NETWORKS);
    let env = JSON.stringify(botEnv);
    const ports = [];
    for (const { url } of Object.values(networks)) {
      ports.push(
        String(await listen(createTlsServer(identity, (socket) => joinTo(new URL(url).port, socket)))),
      );
      env = env.replaceAll(url, `https://localhost:${ports.at(-1)}`);
    }
    networks.x.publicUrl = JSON.parse(env).PKGSTATS_BOT_X_URL;
    const proxy = await startProxy();
    const npmrc = [`https-proxy=${proxy.url}`, "noproxy=127.0.0.1", line(certFile)].join("\n");
    const report = await (await startBot({ networks: [], env: JSON.parse(env), npmrc })).post();
    expect([...proxy.ports].sort()).toEqual(ports.sort());
    return { report, asked: Object.values(networks).flatMap(({ requests }) => requests) };
  }

  it("are trusted if cafile vouches for them", async () => {
    const { report } = await postWith((certFile) => `cafile=${certFile}`);
    expect(statusesOf(report)).toEqual(allAre("sent"));
  });

  it("get no token otherwise, whatever strict-ssl says", async () => {
    const { report, asked } = await postWith(() => "strict-ssl=false");
    const refusal = { status: "failed", cause: expect.stringContaining("SELF_SIGNED") };
    expect(report.deliveries).toMatchObject(allAre(refusal));
    expect(asked).toEqual([]);
  });
});
