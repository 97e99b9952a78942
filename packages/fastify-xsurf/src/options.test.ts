import { AssertionError } from "node:assert";
import Fastify from "fastify";
import { expect, it } from "vitest";
import xsurf from "./index.ts";

it.each([
  ["secret", { secret: undefined }],
  ["secret", { secret: "" }],
  ["secret", { secret: [] }],
  ["secret", { secret: ["new", ""] }],
  ["secret", { secret: 7 }],
  ["validateOnRequest", { validateOnRequest: "no" }],
  ["ignoreMethods", { ignoreMethods: "GET" }],
  ["ignoredMethods", { ignoredMethods: ["GET"] }],
  ["tokenKey", { tokenKey: 1 }],
  ["tokenKey", { tokenKey: "a;b" }],
  ["checksumKey", { checksumKey: "csrfToken" }],
  ["errorMessage", { errorMessage: null }],
  ["cookie", { cookie: [] }],
  ["cookie.sameSize", { cookie: { sameSize: "lax" } }],
  ["cookie.sameSite", { cookie: { sameSite: "loose" } }],
  ["cookie.path", { cookie: { path: "/;\nx" } }],
  ["cookie.maxAge", { cookie: { maxAge: "1h" } }],
  ["getToken", { getToken: "_csrf" }],
  ["getUserId", { getUserId: "id" }],
  ["checkOrigin", { checkOrigin: ["https://app.example/"] }],
])("fails registration, naming %s in %j", async (name, options) => {
  const failure = await Fastify()
    .register(xsurf, { secret: "secret", ...options })
    .ready()
    .catch((error) => error);
  expect(failure).toBeInstanceOf(AssertionError);
  expect(failure.message).toContain(`option "${name}"`);
});

it("keeps a wrong secret out of the message", async () => {
  const app = Fastify().register(xsurf, { secret: ["swordfish", 1] });
  expect((await app.ready().catch((error) => error)).message).not.toContain("swordfish");
});

it("names a route whose opt-out is not a boolean", async () => {
  const app = await Fastify().register(xsurf, { secret: "secret" });
  expect(() => app.post("/hook", { config: { csrf: "off" } }, async () => "")).toThrow(
    '"config.csrf" of /hook',
  );
});
