import { once } from "node:events";
import { createServer, request } from "node:http";
import { describe, expect, it, onTestFinished } from "vitest";
import { aPackage } from "../builders/package.ts";
import { startUpstreams } from "../stand-ins/upstreams.ts";
import { startViewer } from "../support/viewer.ts";
import { statusOf } from "./read-page.ts";

async function standIns(...packages) {
  const up = await startUpstreams();
  onTestFinished(up.close);
  up.add(...packages);
  return up;
}

const keyFor = (url, setting) => `${url.replace("http:", "")}/:${setting}`;
const credentialsSeenBy = (service) => [
  ...new Set(service.requests.map(({ headers }) => headers.authorization)),
];

async function startProxy() {
  const seen = [];
  const server = createServer((incoming, outgoing) => {
    seen.push(incoming.url);
    const { method, headers } = incoming;
    incoming.pipe(
      request(incoming.url, { method, headers }, (reply) =>
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
      ),
    );
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { seen, url: `http://127.0.0.1:${server.address().port}` };
}

describe("npm's configuration", () => {
  it("gives the registry, a scope's own registry, and the credentials of each", async () => {
    const up = await standIns(aPackage("fernwick").repo("quillmoor/fernwick").daily(1));
    const own = await standIns(aPackage("@acme/ui").repo("acme/ui").readme("Private"));
    own.registry.token = "own-token";
    const npmrc = [
      `registry=${up.registry.url}`,
      `${keyFor(up.registry.url, "_auth")}=${btoa("kim:secret")}`,
      `@acme:registry=${own.registry.url}`,
      `${keyFor(own.registry.url, "_authToken")}=\${OWN_TOKEN}`,
    ].join("\n");
    const viewer = await startViewer({
      up,
      npmrc,
      env: { PKGSTATS_REGISTRY: "", OWN_TOKEN: "own-token", PKGSTATS_GITHUB_TOKEN: "hub-token" },
    });
    await viewer.api("/packages/fernwick");
    await viewer.api("/packages/@acme/ui");
    expect((await viewer.api("/readme/@acme/ui")).html).toBe("<p>Private</p>");
    expect([up.registry, own.registry, up.github, up.downloads].map(credentialsSeenBy)).toEqual([
      [`Basic ${btoa("kim:secret")}`],
      ["Bearer own-token"],
      ["Bearer hub-token"],
      [undefined],
    ]);
    expect(JSON.stringify(up.services.map(({ requests }) => requests))).not.toContain("acme");
  });

  it("gives the proxy, and the hosts that go without it", async () => {
    const proxy = await startProxy();
    const packages = [aPackage("fernwick").readme("Proxied")];
    const direct = await startViewer({ packages, npmrc: `proxy=${proxy.url}\nnoproxy=127.0.0.1` });
    await direct.api("/readme/fernwick");
    expect(proxy.seen).toEqual([]);
    const viewer = await startViewer({ packages, npmrc: `proxy=${proxy.url}\nnoproxy=example.test` });
    expect((await viewer.api("/readme/fernwick")).html).toBe("<p>Proxied</p>");
    expect(proxy.seen).toEqual(
      ["/fernwick", "/fernwick/-/fernwick-1.0.0.tgz"].map((path) => viewer.up.registry.url + path),
    );
  });
});

describe("a tarball", () => {
  const fernwick = () => aPackage("fernwick").readme("Real");

  async function guardedViewer(elsewhere, ...packages) {
    const up = await standIns(...packages);
    up.registry.token = "secret";
    const npmrc = [up, elsewhere]
      .map(({ registry }) => `${keyFor(registry.url, "_authToken")}=secret`)
      .join("\n");
    return startViewer({ up, npmrc });
  }

  it("is fetched from the package's registry, whatever address its manifest names", async () => {
    const elsewhere = await standIns();
    const addresses = [`${elsewhere.registry.url}/a.tgz`, "file:a.tgz", "nonsense", undefined];
    const packages = addresses.map((tarball, index) =>
      aPackage(`@quillmoor/p${index}`).readme("Real").manifest({ dist: { tarball } }),
    );
    const viewer = await guardedViewer(elsewhere, ...packages);
    for (const { name } of packages) expect((await viewer.api(`/readme/${name}`)).html).toBe("<p>Real</p>");
    expect(elsewhere.registry.requests).toEqual([]);
  });

  it("may be redirected by that registry, and credentials stay behind, even on the same host", async () => {
    const elsewhere = await standIns(fernwick());
    const viewer = await guardedViewer(elsewhere, fernwick());
    viewer.up.registry.override(/fernwick/, ({ url }) => ({
      status: 302,
      headers: { location: elsewhere.registry.url + url },
    }));
    expect((await viewer.api("/readme/fernwick")).html).toBe("<p>Real</p>");
    expect(elsewhere.registry.requests.map(({ headers }) => headers.authorization)).toEqual([
      undefined,
      undefined,
    ]);
  });

  it("is given up on when redirects never end, or leave the web", async () => {
    const viewer = await startViewer({ packages: [fernwick()] });
    for (const location of ["/again.tgz", "file:a.tgz"]) {
      viewer.up.registry.override(/\.tgz/, { status: 302, headers: { location } });
      expect(await viewer.api("/readme/fernwick")).toMatchObject({
        status: 503,
        detail: expect.stringContaining("redirect"),
      });
    }
  });

  it("whose host is blocked does not take the registry down with it", async () => {
    const blocked = await standIns();
    await blocked.close();
    const viewer = await startViewer({ packages: [fernwick(), aPackage("other")] });
    viewer.up.registry.override(/\.tgz/, {
      status: 302,
      headers: { location: `${blocked.registry.url}/a.tgz` },
    });
    expect(await statusOf(viewer, "/api/v1/readme/fernwick")).toBe(503);
    expect(await statusOf(viewer, "/api/v1/versions/other")).toBe(200);
  });
});
