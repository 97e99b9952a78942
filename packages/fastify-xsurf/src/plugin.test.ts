import cookie11 from "@fastify/cookie";
import Fastify5 from "fastify";
import cookie9 from "fastify-cookie9";
import Fastify4 from "fastify4";
import { describe, expect, it } from "vitest";
import xsurf, { CsrfError, createChecksum } from "./index.ts";

const SECRET = "correct horse";
const TOKEN = "AAECAwQFBgcICQoLDA0ODxAREhMUFRYX";
const cookies = { csrfToken: TOKEN, csrfChecksum: createChecksum(TOKEN, SECRET) };
const headers = { "x-csrf-token": TOKEN };
const REFUSAL = { statusCode: 400, error: "Bad Request", message: "Invalid CSRF token provided." };

const jarOf = (reply) => Object.fromEntries(reply.cookies.map(({ name, value }) => [name, value]));
const post = (app, request = {}) => app.inject({ method: "POST", url: "/", cookies, headers, ...request });
const statusOf = async (app, request) => (await post(app, request)).statusCode;

function expectNewPair(reply) {
  const jar = jarOf(reply);
  expect(reply.cookies).toHaveLength(2);
  expect(jar.csrfToken).toMatch(/^[\w-]{32}$/);
  expect(jar.csrfToken).not.toBe(TOKEN);
  expect(jar.csrfChecksum).toBe(createChecksum(jar.csrfToken, SECRET));
}

describe.each([
  ["Fastify 5", Fastify5, undefined],
  ["Fastify 5 with @fastify/cookie", Fastify5, cookie11],
  ["Fastify 4", Fastify4, undefined],
  ["Fastify 4 with @fastify/cookie", Fastify4, cookie9],
])("%s", (_title, Fastify, cookiePlugin) => {
  async function anApp(options = {}) {
    const app = Fastify({ trustProxy: true });
    app.decorate("handled", []);
    app.addContentTypeParser("application/x-www-form-urlencoded", { parseAs: "string" }, async (_, body) =>
      Object.fromEntries(new URLSearchParams(body)),
    );
    if (cookiePlugin) await app.register(cookiePlugin);
    await app.register(xsurf, { secret: SECRET, ...options });
    app.all("/", async (request) => app.handled.push(request.method));
    app.all("/form", async (request, reply) => app.csrfToken(request, reply));
    return app;
  }

  describe("safe requests", () => {
    it("get a pair, with only the checksum hidden from scripts", async () => {
      const reply = await (await anApp()).inject("/");
      expectNewPair(reply);
      expect(reply.headers["set-cookie"].map((line) => line.replace(/=[\w-]+/, ""))).toEqual([
        "csrfToken; Path=/; SameSite=Strict",
        "csrfChecksum; Path=/; HttpOnly; SameSite=Strict",
      ]);
    });

    it.each(["GET", "HEAD", "OPTIONS"])(
      "keep a valid pair on %s, whatever the headers hold",
      async (method) => {
        const reply = await (await anApp()).inject({
          method,
          url: "/",
          cookies,
          headers: { "csrf-token": "x" },
        });
        expect([reply.statusCode, reply.cookies]).toEqual([200, []]);
      },
    );

    it("replace a pair that is partial, empty or from another secret", async () => {
      const app = await anApp();
      const stale = { ...cookies, csrfChecksum: createChecksum(TOKEN, "retired") };
      for (const jar of [{ csrfToken: TOKEN }, { ...cookies, csrfToken: "" }, stale]) {
        expectNewPair(await app.inject({ url: "/", cookies: jar }));
      }
    });

    it("keep the application's own cookies", async () => {
      const app = await anApp();
      app.get("/own", async (_, reply) => {
        reply.header("set-cookie", "raw=1");
        return cookiePlugin ? reply.setCookie("own", "2").send() : reply.header("set-cookie", "own=2").send();
      });
      expect(Object.keys(jarOf(await app.inject("/own")))).toEqual([
        "csrfToken",
        "csrfChecksum",
        "raw",
        "own",
      ]);
    });
  });

  describe("writes", () => {
    it.each(["csrf-token", "XSRF-Token", "X-CSRF-TOKEN", "x-xsrf-token"])(
      "pass by %s, and again",
      async (name) => {
        const app = await anApp();
        await post(app, { headers: { [name]: TOKEN } });
        expect((await post(app, { headers: { [name]: TOKEN } })).cookies).toEqual([]);
        expect(app.handled).toEqual(["POST", "POST"]);
      },
    );

    it("use the first header that is not empty", async () => {
      const app = await anApp();
      expect(await statusOf(app, { headers: { ...headers, "csrf-token": "" } })).toBe(200);
      expect(await statusOf(app, { headers: { ...headers, "xsrf-token": "wrong" } })).toBe(400);
    });

    it.each([
      ["no token", { headers: {} }],
      ["a wrong token", { headers: { "csrf-token": "wrong" } }],
      ["a token in the body and query only", { headers: {}, query: headers, payload: headers }],
      ["no cookies", { cookies: {} }],
      ["no token cookie", { cookies: { csrfChecksum: cookies.csrfChecksum } }],
      ["a non-ASCII checksum", { cookies: { ...cookies, csrfChecksum: `é${"a".repeat(42)}` } }],
      [
        "a broken cookie header",
        { cookies: {}, headers: { ...headers, cookie: "csrfToken=%; csrfChecksum=%E;=" } },
      ],
    ])("are refused with %s, and get one new pair", async (_case, request) => {
      const app = await anApp();
      const reply = await post(app, request);
      expect([reply.statusCode, reply.json(), app.handled]).toEqual([400, REFUSAL, []]);
      expectNewPair(reply);
    });

    it("give a custom error handler the status and the reason", async () => {
      const app = await anApp({ errorMessage: "Reload." });
      app.register(async (scope) => {
        scope.setErrorHandler(async (error) => [
          error instanceof CsrfError,
          error.statusCode,
          error.reason,
          error.message,
        ]);
        scope.post("/custom", async () => "");
      });
      expect((await post(app, { url: "/custom", headers: {} })).json()).toEqual([
        true,
        400,
        "token",
        "Reload.",
      ]);
    });
  });

  describe("options", () => {
    it("upper-cases ignored methods, and exempts nothing for an empty list", async () => {
      expect(await statusOf(await anApp({ ignoreMethods: ["post"] }), { headers: {} })).toBe(200);
      expect((await (await anApp({ ignoreMethods: [] })).inject("/")).statusCode).toBe(400);
    });

    it("reads empty strings as the defaults", async () => {
      const reply = await post(await anApp({ tokenKey: "", checksumKey: "", errorMessage: "" }), {
        headers: {},
      });
      expect(reply.json()).toEqual(REFUSAL);
      expectNewPair(reply);
    });

    it("lays cookie options over both cookies, but keeps the checksum HttpOnly", async () => {
      const cookie = { httpOnly: false, sameSite: "Lax", secure: "auto", maxAge: 60, path: undefined };
      const app = await anApp({ tokenKey: "t", checksumKey: "c", cookie });
      const shared = { path: "/", sameSite: "Lax", secure: true, maxAge: 60, value: expect.any(String) };
      expect((await app.inject({ url: "/", headers: { "x-forwarded-proto": "https" } })).cookies).toEqual([
        { name: "t", ...shared },
        { name: "c", ...shared, httpOnly: true },
      ]);
      expect((await app.inject("/")).cookies[0].secure).toBeUndefined();
    });

    it("refuses a second registration in one scope", async () => {
      const app = (await anApp()).register(xsurf, { secret: SECRET, validateOnRequest: false });
      await expect(app.ready()).rejects.toThrow("already registered");
    });

    it("guards only the scope that registers it", async () => {
      const app = Fastify().post("/", async () => "open");
      for (const prefix of ["/a", "/b"]) {
        app.register(
          async (scope) => {
            await scope.register(xsurf, { secret: SECRET });
            scope.post("/", async () => "");
          },
          { prefix },
        );
      }
      const statuses = await Promise.all(["/", "/a", "/b"].map((url) => statusOf(app, { url, headers: {} })));
      expect(statuses).toEqual([200, 400, 400]);
    });

    it("leaves out a route that opts out, but not an unknown one", async () => {
      const app = (await anApp()).post("/webhook", { config: { csrf: false } }, async () => "ok");
      const reply = await app.inject({ method: "POST", url: "/webhook" });
      expect([reply.body, reply.cookies]).toEqual(["ok", []]);
      expect(await statusOf(app, { url: "/unknown", headers: {} })).toBe(400);
    });
  });

  describe("validateCsrf", () => {
    it.each(["/awaited", "/not-awaited", "/hook"])("guards %s", async (url) => {
      const app = await anApp({ validateOnRequest: false });
      app.post("/awaited", async (request, reply) =>
        app.handled.push(await app.validateCsrf(request, reply)),
      );
      app.post("/not-awaited", (request, reply) => {
        app.validateCsrf(request, reply);
        reply.send(app.handled.push(url));
      });
      app.post("/hook", { onRequest: app.validateCsrf }, async () => app.handled.push(url));
      expect([(await post(app, { url, headers: {} })).json(), app.handled]).toEqual([REFUSAL, []]);
      expect([await statusOf(app, { url }), app.handled.length]).toEqual([200, 1]);
    });

    it("leaves other routes alone, and is absent beside the hook", async () => {
      const reply = await (await anApp({ validateOnRequest: false })).inject({ method: "POST", url: "/" });
      expect([reply.statusCode, reply.cookies]).toEqual([200, []]);
      expect((await anApp()).validateCsrf).toBeUndefined();
    });
  });

  describe("plain forms", () => {
    const getToken = (request) => request.body?._csrf_token;
    const form = (payload) => ({ headers: { "content-type": "application/x-www-form-urlencoded" }, payload });

    it("accepts the token that a first visit was shown", async () => {
      const app = await anApp({ getToken });
      const page = await app.inject("/form");
      expectNewPair(page);
      expect(await statusOf(app, { ...form(`_csrf_token=${page.body}`), cookies: jarOf(page) })).toBe(200);
      expect((await app.inject({ url: "/form", cookies })).body).toBe(TOKEN);
    });

    it("still takes a header, and refuses a wrong, absent or non-text field", async () => {
      const app = await anApp({ getToken });
      for (const request of [
        form("_csrf_token=x"),
        { headers: {} },
        { headers: {}, payload: { _csrf_token: [TOKEN] } },
      ]) {
        expectNewPair(await post(app, request));
      }
      expect([app.handled.length, await statusOf(app)]).toEqual([0, 200]);
    });

    it("reads the field in validateCsrf", async () => {
      const app = await anApp({ getToken, validateOnRequest: false });
      app.post("/save", { preHandler: app.validateCsrf }, async () => "saved");
      expect(await statusOf(app, { url: "/save", ...form(`_csrf_token=${TOKEN}`) })).toBe(200);
      expect(await statusOf(app, { url: "/save", ...form("_csrf_token=x") })).toBe(400);
    });

    it("gives an error page the token that replaces the refused one", async () => {
      const app = await anApp();
      app.register(async (scope) => {
        scope.setErrorHandler(async (_, request, reply) => app.csrfToken(request, reply));
        scope.post("/retry", async () => "");
      });
      const reply = await post(app, { url: "/retry", headers: {} });
      expectNewPair(reply);
      expect(reply.body).toBe(jarOf(reply).csrfToken);
    });
  });

  it("accepts an older secret, and moves its token to the newest", async () => {
    const app = await anApp({ secret: ["newest", SECRET] });
    expect(await statusOf(app)).toBe(200);
    const moved = jarOf(await app.inject({ url: "/", cookies }));
    expect(moved).toEqual({ csrfToken: TOKEN, csrfChecksum: createChecksum(TOKEN, "newest") });
    const retired = await anApp({ secret: ["newest"] });
    expect([await statusOf(retired), await statusOf(retired, { cookies: moved })]).toEqual([400, 200]);
  });

  describe("binding to a login", () => {
    const getUserId = (request) => request.query.user;
    const postAs = (app, user, jar) =>
      statusOf(app, { url: `/?user=${user}`, cookies: jar, headers: { "csrf-token": jar.csrfToken } });

    it("accepts a pair only from the user who got it", async () => {
      const app = await anApp({ getUserId });
      const jar = jarOf(await app.inject("/?user=1"));
      expect([await postAs(app, 1, jar), await postAs(app, 2, jar), await postAs(app, "", jar)]).toEqual([
        200, 400, 400,
      ]);
      expect([await postAs(app, "", cookies), await postAs(app, 1, cookies)]).toEqual([200, 400]);
    });

    it("gives a bound token in the reply that logs the user in", async () => {
      const app = await anApp({ getUserId });
      app.post("/login", async (request, reply) => {
        request.query.user = "1";
        return app.csrfToken(request, reply);
      });
      expect(await postAs(app, 1, jarOf(await post(app, { url: "/login" })))).toBe(200);
    });

    it("fails when the id is a promise, which would be the same text for everyone", async () => {
      const reply = await (await anApp({ getUserId: async () => "1" })).inject("/");
      expect([reply.statusCode, reply.json().message]).toEqual([500, expect.stringContaining('"getUserId"')]);
    });
  });

  describe("the origin check", () => {
    it.each([
      [200, {}],
      [200, { "sec-fetch-site": "same-origin", origin: "null" }],
      [200, { "sec-fetch-site": "none" }],
      [200, { origin: "http://app.example:8080" }],
      [200, { "sec-fetch-site": "cross-site", origin: "https://partner.example" }],
      [400, { "sec-fetch-site": "cross-site" }],
      [400, { "sec-fetch-site": "same-site", origin: "http://blog.app.example:8080" }],
      [400, { origin: "http://app.example:9090" }],
      [400, { origin: "null" }],
    ])("answers %i to %j, and leaves the cookies alone", async (status, sent) => {
      const app = await anApp({ checkOrigin: ["https://partner.example"] });
      const reply = await post(app, { headers: { ...headers, host: "app.example:8080", ...sent } });
      expect([reply.statusCode, reply.cookies]).toEqual([status, []]);
    });

    it("is off by default, spares safe requests, and does not replace the token", async () => {
      const crossSite = { headers: { ...headers, "sec-fetch-site": "cross-site" } };
      const app = await anApp({ checkOrigin: true });
      expect(await statusOf(await anApp(), crossSite)).toBe(200);
      expect(await statusOf(app, crossSite)).toBe(400);
      expect(await statusOf(app, { ...crossSite, method: "GET" })).toBe(200);
      expect(await statusOf(app, { headers: { "sec-fetch-site": "same-origin" } })).toBe(400);
    });
  });
});
