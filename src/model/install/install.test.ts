import fc from "fast-check";
import { expect, it } from "vitest";
import { satisfies } from "../package/versions.ts";
import { pathTo, planInstall } from "./install.ts";

const made = (name, version, needs, origin = "registry") => ({
  name,
  version,
  origin,
  needs: Object.entries(needs).map(([need, spec]) => ({ name: need, spec, kind: "prod" })),
  bundles: [],
  hasShrinkwrap: false,
  fits: true,
});

const install = (needs, pick) =>
  planInstall(
    { package: made("app", "1.0.0", needs, "project"), workspaces: [], overrides: null },
    { pick: async (name, spec) => pick(name, spec), unpack: async () => [] },
  );

it("leads every need to a version in its range, in a folder where Node finds it", async () => {
  const [names, versions] = [[..."abcde"], ["3.0.0", "2.0.0", "1.0.0"]];
  const needs = fc.dictionary(fc.constantFrom(...names), fc.constantFrom("1", "2", "3", "<3", ">1", "*"), {
    maxKeys: 2,
  });
  await fc.assert(
    fc.asyncProperty(needs, fc.array(needs, { minLength: 15, maxLength: 15 }), async (wanted, all) => {
      const { nodes } = await install(wanted, (name, spec) => {
        const at = versions.findIndex((version) => satisfies(version, spec));
        return made(name, versions[at], all[names.indexOf(name) * 3 + at]);
      });
      for (const { location, edges } of nodes) {
        for (const { name, spec, to } of edges) {
          expect(nodes[to].name === name && satisfies(nodes[to].version, spec)).toBe(true);
          expect(location.startsWith(nodes[to].location.replace(/\/?node_modules\/[^/]+$/, ""))).toBe(true);
        }
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

it("stops at its limit in a package that needs its own next version for ever, and says so", async () => {
  const { nodes } = await install({ a: "1.0.0" }, (name, version) =>
    made(name, version, { a: `${Number.parseInt(version, 10) + 1}.0.0` }),
  );
  expect(nodes.at(-1).edges).toMatchObject([{ to: null, failure: { reason: "limit" } }]);
  expect(pathTo(nodes, 3)).toEqual(["a@1.0.0", "a@2.0.0", "a@3.0.0"]);
});
