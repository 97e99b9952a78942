import { Check, Errors } from "typebox/value";
import { expect, it } from "vitest";
import { aPackage } from "../builders/package.ts";
import { addSampleWorld, SAMPLE } from "../sample/world.ts";
import { startViewer } from "../support/viewer.ts";

const EXAMPLES = {
  spec: SAMPLE.flagship,
  name: SAMPLE.flagship,
  account: SAMPLE.maintainer,
  subject: SAMPLE.flagship,
  list: "popular",
  project: "shop",
  release: `${SAMPLE.reasons["unexpected-release"]}@2.1.5`,
};
const QUERY = `q=fern&path=package.json&packages=${SAMPLE.rivals},nothing&scale=share&kind=advisory&until=2099-01-01`;
const PROJECT = JSON.stringify({ dependencies: { [SAMPLE.reasons.advisory]: "*", local: "file:." } });

/** So that a field which the document leaves out fails too. */
const closed = (schema) =>
  JSON.parse(JSON.stringify(schema), (_key, value) =>
    value?.type === "object" && value.required ? { additionalProperties: false, ...value } : value,
  );

it("keeps its OpenAPI document", async () => {
  const document = await (await startViewer()).api("/openapi.json");
  await expect(`${JSON.stringify(document, null, 1)}\n`).toMatchFileSnapshot("__snapshots__/openapi.json");
});

it("answers on every route with exactly what the document says", { timeout: 300_000 }, async () => {
  const viewer = await startViewer();
  addSampleWorld(viewer.up, viewer.clock.now());
  await viewer.fetch(`/api/v1/watchlist/${SAMPLE.reasons.advisory}`, { method: "PUT" });
  await viewer.fetch(`/api/v1/projects/${EXAMPLES.project}`, { method: "PUT", body: PROJECT });
  await viewer.api(`/accounts/${SAMPLE.maintainer}`);
  await viewer.settle();
  const { paths } = await viewer.api("/openapi.json");
  expect(Object.keys(paths).length).toBeGreaterThan(15);
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, { responses }] of Object.entries(methods)) {
      const url = `${path.replace(/\{(\w+)\}/, (_, name) => EXAMPLES[name])}?${QUERY}`;
      const response = await viewer.fetch(url, {
        method,
        body: method === "post" || (method === "put" && path.includes("/projects")) ? PROJECT : undefined,
      });
      const [schema, answer] = [
        closed(responses[200].content["application/json"].schema),
        await response.json(),
      ];
      const faults = Check(schema, answer) ? [] : [...Errors(schema, answer)];
      expect.soft([method, path, response.status, faults]).toEqual([method, path, 200, []]);
    }
  }
});

it.each([
  ["/packages/nothing", 404, "no package named nothing"],
  ["/packages/gone", 410, "unpublished"],
  ["/packages/down", 503, "error (500)"],
  ["/packages/not%20valid", 400, '"not valid"'],
  ["/search?q=a&page=0", 400, 'page is "0"'],
  ["/search?q=a&q=b", 400, "q is given more than once"],
  ["/accounts/kim?size=1001", 400, 'size is "1001"'],
  ["/file/gone", 400, "path is missing"],
  ["/nothing", 404, "no page"],
])("gives problem+json for %s", async (path, status, cause) => {
  const viewer = await startViewer({ packages: [aPackage("gone").unpublished()] });
  viewer.up.registry.fail(500, { match: "/down" });
  const response = await viewer.fetch(`/api/v1${path}`);
  expect(response.status).toBe(status);
  expect(response.headers.get("content-type")).toContain("application/problem+json");
  expect(response.headers.has("retry-after")).toBe(status === 503);
  expect(await response.json()).toMatchObject({ status, detail: expect.stringContaining(cause) });
});

it.each([
  ["an open instance", {}, "*"],
  ["one with private scopes", { PKGSTATS_PRIVATE_SCOPES: "@acme" }, null],
  ["one with an access token", { PKGSTATS_ACCESS_TOKEN: "sesame" }, null],
])("allows other origins to read, or not, on %s", async (_, env, allowed) => {
  const viewer = await startViewer({ env });
  const response = await viewer.fetch("/api/v1/suggest?q=a", {
    headers: { authorization: "Bearer sesame", origin: "https://example.test" },
  });
  expect([response.status, response.headers.get("access-control-allow-origin")]).toEqual([200, allowed]);
  expect(response.headers.get("cache-control")).toMatch(allowed ? /^public/ : /^private/);
});

it("lists every route on its reference page", async () => {
  const viewer = await startViewer();
  const [{ text }, { paths }] = [await viewer.page("/api"), await viewer.api("/openapi.json")];
  for (const path of Object.keys(paths)) expect(text).toContain(path);
  expect(text).toContain("stale: boolean");
});
