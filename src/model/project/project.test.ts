import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { installCommand } from "./commands.ts";
import { pathsTo, placesOf } from "./graph.ts";
import { isAllowed } from "./licenses.ts";
import { covers } from "./rules.ts";

const IDS = ["a", "b", "c", "d", "e", "f"];
const some = fc.subarray(IDS);
const graphs = fc
  .tuple(some, some, fc.array(some, { minLength: 6, maxLength: 6 }))
  .map(([prod, dev, needs]) => ({
    dependencies: [...prod.map((id) => ({ id, kind: "prod" })), ...dev.map((id) => ({ id, kind: "dev" }))],
    packages: IDS.map((id, index) => ({ id, needs: needs[index].map((need) => ({ id: need })) })),
  }));

function reached(graph, roots: string[]): Set<string> {
  const seen = new Set(roots);
  for (const id of seen) for (const need of graph.packages[IDS.indexOf(id)].needs) seen.add(need.id);
  return seen;
}

describe("a graph with cycles", () => {
  it("marks as dev only what nothing else leads to", () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const roots = (kind?: string) =>
          graph.dependencies.filter((each) => each.kind === (kind ?? each.kind)).map(({ id }) => id);
        const strays = IDS.filter((id) => !reached(graph, roots()).has(id));
        const shipped = reached(graph, [...roots("prod"), ...strays]);
        expect(IDS.map((id) => placesOf(graph).get(id).dev)).toEqual(IDS.map((id) => !shipped.has(id)));
      }),
      { seed: 17 },
    );
  });

  it("gives distinct paths along its edges, shortest first", () => {
    fc.assert(
      fc.property(graphs, (graph) => {
        const { paths } = pathsTo(graph, ["f"], 1000);
        expect(new Set(paths.map(String)).size).toBe(paths.length);
        expect(paths.map(({ length }) => length)).toEqual(paths.map(({ length }) => length).sort());
        for (const path of paths) {
          expect([path.at(-1), new Set(path).size]).toEqual(["f", path.length]);
          for (const [index, id] of path.slice(1).entries())
            expect(graph.packages[IDS.indexOf(path[index])].needs).toContainEqual({ id });
        }
      }),
      { seed: 17, numRuns: 30 },
    );
  });
});

it.each([
  ["MIT", true],
  ["(GPL-3.0-only OR MIT)", true],
  ["MIT AND GPL-3.0-only", false],
  ["MIT AND (Apache-2.0 OR GPL-3.0-only)", true],
  ["SEE LICENSE IN terms.txt", false],
  ["", false],
  [Array(40).fill("(MIT OR ISC)").join(" AND "), true],
])("holds the licence %j against MIT and Apache-2.0", (license, allowed) => {
  expect(isAllowed(license, ["MIT", "Apache-2.0"])).toBe(allowed);
});

it.each([
  [{ id: "ghsa-a" }, { kind: "advisory", ids: ["7", "GHSA-A"] }, true],
  [{ id: "GHSA-B" }, { kind: "advisory", ids: ["GHSA-A"] }, false],
  [{ name: "sap", range: "^2" }, { kind: "advisory" }, false],
  [{ name: "s*", kind: "license" }, { kind: "license" }, true],
  [{ name: "sap" }, { kind: "malware" }, false],
  [{ name: "sap" }, { kind: "unchecked" }, false],
])("holds the rule %j against %j", (rule, finding, expected) => {
  const blank = { id: null, name: null, range: null, kind: null };
  expect(covers({ ...blank, ...rule }, { name: "sap", version: "1.0.0", ...finding })).toBe(expected);
});

it("quotes what a file put into a command", () => {
  const dependency = { name: "sap", package: "sap", kind: "prod", workspace: { name: "a'; b", folder: "a" } };
  expect(installCommand({ manager: "yarn-berry", hasWorkspaces: true }, dependency, "1.0.0")).toBe(
    String.raw`yarn workspace 'a'\''; b' add sap@1.0.0`,
  );
});
