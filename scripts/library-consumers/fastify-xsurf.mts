import { equal } from "node:assert/strict";
import type { CsrfPluginOptions } from "@pkgstats/fastify-xsurf";
import xsurf, { createChecksum } from "@pkgstats/fastify-xsurf";
import fastify from "fastify";

const options: CsrfPluginOptions = { secret: "much secure" };
equal(createChecksum("such protect", "much secure"), "fEFyEXot47K5knjFe7MB-CKW4q99a7BmP9rKwrxf9Qk");

const app = fastify();
app.register(xsurf, options).then(async () => {
  app.get("/", async (request, reply) => app.csrfToken(request, reply));
  app.post("/", async () => "Saved.");
  equal((await app.inject("/")).body.length, 32);
  equal((await app.inject({ method: "POST", url: "/" })).statusCode, 400);
});

// @ts-expect-error: the secret is required.
({}) satisfies CsrfPluginOptions;
