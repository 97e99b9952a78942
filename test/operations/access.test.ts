import { describe, expect, it } from "vitest";
import { roleOfSession } from "../../src/services/operations/sessions.ts";
import { ADMIN, anApp, bearer, EVERYWHERE, READER } from "./app.ts";

const WATCH = "PUT /api/v1/watchlist/fernwick";
const CREDENTIALS = "{registry}/:_authToken=made-up-registry-token";
const TOKENS = { PKGSTATS_ACCESS_TOKEN: READER, PKGSTATS_ADMIN_TOKEN: ADMIN };
const SITE = { PKGSTATS_PUBLIC_URL: "https://stats.example.com" };

describe("on loopback", () => {
  it("reads and changes with no set-up, even with a registry token", async () => {
    const { status } = await anApp({}, CREDENTIALS);
    for (const host of ["localhost:3000", "127.0.0.1:3000", "[::1]:3000", "LOCALHOST"])
      expect([await status("/about", { host }), await status(WATCH, { host })]).toEqual([200, 200]);
  });

  it("refuses any other Host, on a cached page too", async () => {
    const { ask, status } = await anApp();
    expect([await status("/about"), await status("/about")]).toEqual([200, 200]);
    for (const host of ["other.example", "localhost.other.example", "127.0.0.1.other.example:3000"]) {
      const refused = await ask("/about", { host, "x-forwarded-host": "localhost" });
      expect([refused.statusCode, await status(WATCH, { host })]).toEqual([403, 403]);
      expect(refused.body).toContain("PKGSTATS_PUBLIC_URL");
    }
  });

  describe.each([
    ["its public name", { host: "stats.example.com" }],
    ["X-Forwarded-For", { "x-forwarded-for": "192.0.2.7" }],
    ["Forwarded", { forwarded: "for=192.0.2.7" }],
  ])("behind a proxy that shows by %s", (_, proxied) => {
    it("lets visitors read, and not change", async () => {
      const { status } = await anApp(SITE);
      expect([await status("/about", proxied), await status(WATCH, proxied)]).toEqual([200, 403]);
    });

    it("shows them nothing that a registry token fetched, unless told to", async () => {
      const { ask, status } = await anApp(SITE, CREDENTIALS);
      const refused = await ask("/api/v1/packages/fernwick", proxied);
      expect([refused.statusCode, await status("/healthz", proxied)]).toEqual([403, 200]);
      expect(refused.json().detail).toContain("PKGSTATS_ACCESS_TOKEN");
      const allowed = await anApp({ ...SITE, PKGSTATS_ALLOW_ANONYMOUS: "on" }, CREDENTIALS);
      expect(await allowed.status("/api/v1/packages/fernwick", proxied)).toBe(200);
    });
  });
});

describe.each([SITE, { PKGSTATS_TRUST_PROXY: "loopback" }])("once a proxy is declared by %o", (declared) => {
  it("trusts no request as local, though it bears no sign of the proxy", async () => {
    const local = { host: "127.0.0.1:3000" };
    expect(await (await anApp(declared)).status(WATCH, local)).toBe(403);
    expect(await (await anApp(declared, CREDENTIALS)).status("/api/v1/packages/fernwick", local)).toBe(403);
  });
});

describe("on another address", () => {
  it.each([
    ["a token", CREDENTIALS, {}],
    ["a password", "{registry}/:username=wren\n{registry}/:_password=bWFkZS11cA==", {}],
    ["a scope's token", "@acme:registry=http:{registry}/acme/\n{registry}/acme/:_authToken=made-up", {}],
    ["a client certificate", 'cert="made-up"\nkey="made-up"', {}],
    ["a password in its address", "", { PKGSTATS_REGISTRY: "http://wren:made-up@127.0.0.1:1" }],
    ["a token, and only an admin token is set", CREDENTIALS, { PKGSTATS_ADMIN_TOKEN: ADMIN }],
  ])("refuses to start when a registry is read with %s", async (_, npmrc, env) => {
    await expect(anApp({ ...EVERYWHERE, ...env }, npmrc)).rejects.toThrow(
      "Set PKGSTATS_ACCESS_TOKEN, or pass --allow-anonymous.",
    );
  });

  it.each([
    ["an access token", CREDENTIALS, { PKGSTATS_ACCESS_TOKEN: READER }],
    ["--allow-anonymous", CREDENTIALS, { PKGSTATS_ALLOW_ANONYMOUS: "on" }],
    ["credentials for a registry that is not used", "//other.example/:_authToken=made-up", {}],
  ])("starts with %s", async (_, npmrc, env) => {
    const { status } = await anApp({ ...EVERYWHERE, ...env }, npmrc);
    expect(await status("/about", { ...bearer(READER), host: "stats.example.com" })).toBe(200);
  });

  it("changes nothing, by any route, without the admin token", async () => {
    const { routes, submit, status, ctx } = await anApp({ ...EVERYWHERE, ...TOKENS });
    const cookie = (await submit("/sign-in", { token: READER })).headers["set-cookie"];
    const fields = {
      subject: "fernwick",
      name: "fernwick",
      version: "1.0.0",
      kind: "advisory",
      until: "2099-01-01",
    };
    const changing = routes.filter(
      ({ method, url }) => !/GET|HEAD/.test(method) && !/^\/sign-|\/project$|^\/mcp$/.test(url),
    );
    expect(changing.length).toBeGreaterThanOrEqual(8);
    for (const { method, url } of changing) {
      const path = `${url.replace("*", "fernwick")}?${new URLSearchParams(fields)}`;
      const answer = url.startsWith("/api/")
        ? await status(`${method} ${path}`, bearer(READER))
        : (await submit(url, fields, String(cookie).split(";")[0])).statusCode;
      expect([method, url, answer]).toEqual([method, url, 403]);
    }
    expect([await ctx.store.watchlist.all(), await ctx.store.snoozes.standing("2000-01-01")]).toEqual([
      [],
      [],
    ]);
    expect(await status(WATCH, bearer(ADMIN))).toBe(200);
  });

  it("asks for the admin token where one is set, and otherwise says how to set one", async () => {
    const closed = await (await anApp(EVERYWHERE)).ask(WATCH, { host: "localhost" });
    expect(closed.json()).toMatchObject({
      status: 403,
      detail: expect.stringContaining("PKGSTATS_ADMIN_TOKEN"),
    });
    const { status } = await anApp({ ...EVERYWHERE, PKGSTATS_ADMIN_TOKEN: ADMIN });
    expect([await status("/about"), await status(WATCH), await status(WATCH, bearer("wrong"))]).toEqual([
      200, 401, 401,
    ]);
  });
});

describe("the access token", () => {
  it("covers every route but health, sign-in and the files that the sign-in page needs", async () => {
    const { routes, status, up } = await anApp(TOKENS);
    const open = new Set<string>();
    for (const { method, url } of [...routes, { method: "GET", url: "/no-such-page" }]) {
      const path = url.replace("::", ":").replace("*", "fernwick");
      if ((await status(`${method} ${path}`)) !== 401) open.add(url.replace(/^\/assets\/.*/, "/assets/"));
    }
    expect(routes.map(({ url }) => url)).toEqual(expect.arrayContaining(["/badge/*", "/feed/*", "/metrics"]));
    expect([...open].sort()).toEqual(["/assets/", "/healthz", "/sign-in", "/sign-out"]);
    expect(up.services.flatMap(({ requests }) => requests)).toEqual([]);
  });

  it("covers what another reader has left in the page cache, and keeps it out of shared caches", async () => {
    const { ask, status } = await anApp(TOKENS);
    const path = "/badge/version/fernwick.svg";
    for (const token of [READER, READER, ADMIN]) {
      const { statusCode, headers } = await ask(path, bearer(token));
      expect([statusCode, headers["cache-control"]]).toEqual([200, expect.stringMatching(/^private/)]);
    }
    for (const token of [READER.slice(0, -1), `${READER}x`, READER.toUpperCase(), ""])
      expect(await status(path, bearer(token))).toBe(401);
    expect(await status(path, { cookie: `pkgstats_access=${READER}` })).toBe(401);
    const refused = await ask("/pkg:fernwic");
    expect(refused.headers["www-authenticate"]).toBe("Bearer");
    expect(refused.body).toContain("/sign-in?back=");
    expect(refused.body).not.toContain("fernwick");
  });

  it("is exchanged on the sign-in page for a cookie that does not hold it", async () => {
    const { submit, status, ctx } = await anApp({ ...TOKENS, ...SITE });
    const wrong = await submit("/sign-in", { token: "not-the-token" });
    expect([wrong.statusCode, wrong.body.includes("not-the-token")]).toEqual([401, false]);

    const signedIn = await submit("/sign-in", { token: ` ${ADMIN} `, back: "/pkg:fernwick?tab=files" });
    expect([signedIn.statusCode, signedIn.headers.location]).toEqual([303, "/pkg:fernwick?tab=files"]);
    const [{ name, value, ...attributes }] = signedIn.cookies;
    expect(attributes).toMatchObject({ httpOnly: true, secure: true, sameSite: "Lax" });
    expect(value).not.toContain(ADMIN);
    const cookie = `${name}=${value}`;
    expect(await status("/about", { cookie })).toBe(200);
    await submit("/watchlist/add", { subject: "fernwick" }, cookie);
    expect(await ctx.store.watchlist.all()).toMatchObject([{ subject: "fernwick" }]);
    expect((await submit("/sign-out", {}, cookie)).cookies).toMatchObject([{ name, value: "", maxAge: 0 }]);
    expect([await status("/about", { cookie }), await status(WATCH, { cookie })]).toEqual([401, 401]);
  });

  it("gives a session that ends after 30 days, or with its token", async () => {
    const { submit, ask, status, ctx } = await anApp(TOKENS);
    const [{ name, value }] = (await submit("/sign-in", { token: READER })).cookies;
    const headers = { cookie: `${name}=${value}` };
    expect((await ask("/sign-in", headers)).body).toContain("You are signed in as a reader");
    expect((await ask("/api/v1/packages/fernwick", headers)).headers["cache-control"]).toBe(
      "private, no-store",
    );
    const rotated = { ...ctx, settings: { ...ctx.settings, accessToken: "another-token" } };
    expect(await roleOfSession(rotated, value)).toBeNull();
    for (const [days, expected] of [
      [29, 200],
      [31, 401],
    ]) {
      ctx.now = () => Date.now() + days * 86_400_000;
      expect(await status("/about", headers)).toBe(expected);
    }
  });

  it("never leads away from the site after signing in", async () => {
    const { submit } = await anApp(TOKENS);
    for (const back of ["//other.example", "/\\other.example", "https://other.example", "/\t/other.example"])
      expect((await submit("/sign-in", { token: READER, back })).headers.location).toBe("/");
  });
});

describe("other sites' scripts", () => {
  it.each([
    ["an open instance", "*", {}, ""],
    [
      "an open mirror without a downloads service",
      "*",
      { PKGSTATS_PUBLIC_STATS: "on", PKGSTATS_DOWNLOADS_URL: "off" },
      "",
    ],
    ["an access token", undefined, TOKENS, ""],
    ["a registry token", undefined, {}, CREDENTIALS],
    ["a private scope", undefined, { PKGSTATS_PRIVATE_SCOPES: "@acme" }, ""],
    ["a scope's own registry", undefined, {}, "@acme:registry=http:{registry}/acme/"],
    ["a company's registry that needs no token", undefined, { PKGSTATS_DOWNLOADS_URL: "" }, ""],
  ])("with %s, are allowed by %s", async (_, allowed, env, npmrc) => {
    const { ask } = await anApp(env, npmrc);
    const allowedFor = async (request: string) =>
      (await ask(request, { ...bearer(ADMIN), origin: "https://other.example" })).headers[
        "access-control-allow-origin"
      ];
    for (const path of ["/packages/fernwick", "/packages/absent", "/openapi.json"])
      expect(await allowedFor(`/api/v1${path}`)).toBe(allowed);
    for (const request of [WATCH, "OPTIONS /api/v1/watchlist/fernwick", "/watchlist", "/metrics"])
      expect(await allowedFor(request)).toBeUndefined();
  });
});
