import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { connect, createServer as createNetServer } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import tls, { createServer } from "node:tls";
import { expect, it, onTestFinished, vi } from "vitest";
import { openStore } from "../../src/store/store.ts";
import { aPackage } from "../builders/package.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { describeNeeding } from "../support/machine.ts";
import { scratchFolder } from "../support/settings.ts";
import { startViewer } from "../support/viewer.ts";
import { statusOf } from "./read-page.ts";

const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
const SELF_SIGNED =
  "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=test -addext subjectAltName=DNS:localhost";

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

const joinTo = (port, socket) => pipeline(socket, connect(port, "127.0.0.1"), socket, () => {});

/** The stand-in registry behind a self-signed certificate, which also serves as the client's. */
async function secureRegistry({ requestCert = false } = {}) {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [certFile, keyFile] = [join(folder, "cert.pem"), join(folder, "key.pem")];
  execFileSync("openssl", [...SELF_SIGNED.split(" "), "-out", certFile, "-keyout", keyFile], {
    stdio: "pipe",
  });
  const up = await startUpstreams();
  onTestFinished(up.close);
  up.add(aPackage("fernwick"));
  const [cert, key] = [readFileSync(certFile), readFileSync(keyFile)];
  const port = await listen(
    createServer({ cert, key, ca: cert, requestCert }, (socket) =>
      joinTo(new URL(up.registry.url).port, socket),
    ),
  );
  async function statusWith(...lines) {
    const env = { PKGSTATS_REGISTRY: `https://localhost:${port}` };
    return statusOf(await startViewer({ up, env, npmrc: lines.join("\n") }), "/api/v1/versions/fernwick");
  }
  return { port, certFile, keyFile, statusWith };
}

describeNeeding("OpenSSL", hasOpenssl, "a registry behind TLS", () => {
  it("is refused unless npm is told to trust its certificate, or any", async () => {
    const { certFile, statusWith } = await secureRegistry();
    expect(await statusWith()).toBe(503);
    expect(await statusWith(`cafile=${certFile}`)).toBe(200);
    expect(await statusWith("strict-ssl=false")).toBe(200);
    expect(await statusWith()).toBe(503);
  });

  it("gets the client certificate that npm has for it", async () => {
    const { port, certFile, keyFile, statusWith } = await secureRegistry({ requestCert: true });
    const own = [`//localhost:${port}/:certfile=${certFile}`, `//localhost:${port}/:keyfile=${keyFile}`];
    expect(await statusWith(`cafile=${certFile}`)).toBe(503);
    expect(await statusWith(`cafile=${certFile}`, ...own)).toBe(200);
  });

  it("is reached through a proxy's tunnel, and is still checked", async () => {
    const { port, certFile, statusWith } = await secureRegistry();
    const tunnels = new Set();
    const proxy = createHttpServer().on("connect", ({ url }, socket) => {
      tunnels.add(url);
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      joinTo(port, socket);
    });
    const lines = [`https-proxy=http://127.0.0.1:${await listen(proxy)}`, "noproxy=127.0.0.1"];
    expect(await statusWith(...lines)).toBe(503);
    expect(await statusWith(...lines, `cafile=${certFile}`)).toBe(200);
    expect([...tunnels]).toEqual([`localhost:${port}`]);
  });
});

describeNeeding("OpenSSL", hasOpenssl, "another service behind TLS", () => {
  async function callWith(lines) {
    const { port, certFile } = await secureRegistry();
    const env = { PKGSTATS_CHANGES_URL: `https://localhost:${port}` };
    const { ctx } = await startViewer({ env, npmrc: lines(certFile) });
    // The stand-in behind the certificate has no feed, so a 404 shows that it was reached.
    return ctx.upstreams.changes.latestSequence(ctx.urgency).catch(({ message }) => message);
  }

  it("is verified whatever strict-ssl says, and may be vouched for by cafile", async () => {
    expect(await callWith(() => "strict-ssl=false")).toContain("SELF_SIGNED");
    expect(await callWith((certFile) => `cafile=${certFile}`)).toContain("404");
  });

  it("keeps the usual authorities beside those of cafile", async () => {
    const connect = vi.spyOn(tls, "connect");
    await callWith((certFile) => `cafile=${certFile}`);
    expect(connect.mock.calls[0][0].ca).toEqual(expect.arrayContaining([...tls.rootCertificates]));
  });
});

describeNeeding("OpenSSL", hasOpenssl, "a database behind TLS", () => {
  it("names sslrootcert when its certificate is unknown, and draws no warning", async () => {
    const { certFile, keyFile } = await secureRegistry();
    const secureContext = tls.createSecureContext({
      cert: readFileSync(certFile),
      key: readFileSync(keyFile),
    });
    // PostgreSQL answers a request for TLS with one letter, and then shakes hands.
    const server = createNetServer((socket) =>
      socket
        .on("error", () => {})
        .once("data", () => {
          socket.write("S");
          new tls.TLSSocket(socket, { isServer: true, secureContext }).on("error", () => {});
        }),
    );
    const warn = vi.spyOn(process, "emitWarning");
    const address = `postgres://kim@localhost:${await listen(server)}/stats?sslmode=require`;
    await expect(openStore(address)).rejects.toThrow("Add sslrootcert=");
    expect(warn).not.toHaveBeenCalled();
  });
});
