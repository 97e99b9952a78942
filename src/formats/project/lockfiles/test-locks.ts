// Writes one graph in each lock file format, for the tests of the readers and for the benchmark.

export interface TestGraph {
  /** Indexes into `packages`. No two of one list share a name. */
  direct: number[];
  packages: { name: string; version: string; needs: number[] }[];
}

type Package = TestGraph["packages"][number];

const idOf = ({ name, version }: Package): string => `${name}@${version}`;
const at = ({ packages }: TestGraph, indexes: readonly number[]): Package[] =>
  indexes.map((index) => packages[index] as Package);
const specs = (packages: readonly Package[]): Record<string, string> =>
  Object.fromEntries(packages.map(({ name, version }) => [name, version]));

export const manifestFor = (graph: TestGraph): object => ({
  name: "app",
  dependencies: specs(at(graph, graph.direct)),
});

/** Places in node_modules: the first version of a name is hoisted, and any other is nested where it is needed. */
function placed(graph: TestGraph): [holders: string[], each: Package][] {
  const top = new Map<string, Package>();
  for (const each of [...at(graph, graph.direct), ...graph.packages])
    if (!top.has(each.name)) top.set(each.name, each);
  const places = [...top.values()].map((each): [string[], Package, Map<string, Package>] => [
    [each.name],
    each,
    new Map(),
  ]);
  for (const [holders, parent, visible] of places) {
    const nested = at(graph, parent.needs).filter(
      (each) => (visible.get(each.name) ?? top.get(each.name)) !== each,
    );
    const inside = new Map([...visible, ...nested.map((each) => [each.name, each] as const)]);
    for (const each of nested) places.push([[...holders, each.name], each, inside]);
  }
  return places.map(([holders, each]) => [holders, each]);
}

const section = (title: string, lines: readonly string[], indent: string): string =>
  lines.length > 0 ? `${indent}${title}:\n${lines.map((line) => `${indent}  ${line}\n`).join("")}` : "";

function pnpm(graph: TestGraph, version: 6 | 9): string {
  const needs = (each: Package): string =>
    section(
      "dependencies",
      at(graph, each.needs).map(({ name, version }) => `'${name}': ${version}`),
      "    ",
    );
  const direct = at(graph, graph.direct).map(
    ({ name, version }) => `'${name}': {specifier: ${version}, version: ${version}}`,
  );
  const resolution = "    resolution: {integrity: sha512-AA==}\n";
  const list = (write: (each: Package) => string): string => graph.packages.map(write).join("\n");
  if (version === 6) {
    const packages = list((each) => `  /${idOf(each)}:\n${resolution}${needs(each)}`);
    return `lockfileVersion: '6.0'\n${section("dependencies", direct, "")}packages:\n${packages}`;
  }
  return [
    `lockfileVersion: '9.0'\nimporters:\n  .:${direct.length > 0 ? "" : " {}"}\n${section("dependencies", direct, "    ")}`,
    `packages:\n${list((each) => `  '${idOf(each)}':\n${resolution}`)}`,
    `snapshots:\n${list((each) => `  '${idOf(each)}':${each.needs.length > 0 ? "" : " {}"}\n${needs(each)}`)}`,
  ].join("\n");
}

function berry(graph: TestGraph): string {
  const entry = (key: string, version: string, needs: readonly number[]): string =>
    `"${key}":\n  version: ${version}\n  resolution: "${key}"\n${section(
      "dependencies",
      at(graph, needs).map(({ name, version }) => `"${name}": "npm:${version}"`),
      "  ",
    )}`;
  return [
    "__metadata:\n  version: 8\n",
    entry("app@workspace:.", "0.0.0-use.local", graph.direct),
    ...graph.packages.map(({ name, version, needs }) => entry(`${name}@npm:${version}`, version, needs)),
  ].join("\n");
}

function classic(graph: TestGraph): string {
  const entries = graph.packages.map(
    (each) =>
      `"${idOf(each)}":\n  version "${each.version}"\n${section(
        "dependencies",
        at(graph, each.needs).map(({ name, version }) => `"${name}" "${version}"`),
        "  ",
      )}`,
  );
  return ["# yarn lockfile v1\n", ...entries].join("\n");
}

function npm(graph: TestGraph): string {
  const entries = placed(graph).map(([holders, { version, needs }]) => [
    holders.map((name) => `node_modules/${name}`).join("/"),
    { version, dependencies: specs(at(graph, needs)) },
  ]);
  const packages = { "": manifestFor(graph), ...Object.fromEntries(entries) };
  return JSON.stringify({ name: "app", lockfileVersion: 3, packages }, null, 2);
}

function bun(graph: TestGraph): string {
  const rows = placed(graph).map(
    ([holders, each]) =>
      `    "${holders.join("/")}": ${JSON.stringify([idOf(each), "", { dependencies: specs(at(graph, each.needs)) }, "sha512-AA=="])},\n`,
  );
  return `{\n  "lockfileVersion": 1,\n  "workspaces": {\n    "": ${JSON.stringify(manifestFor(graph))},\n  },\n  "packages": {\n${rows.join("")}  }\n}\n`;
}

export const LOCK_FORMATS: [label: string, file: string, write: (graph: TestGraph) => string][] = [
  ["npm", "package-lock.json", npm],
  ["pnpm 6", "pnpm-lock.yaml", (graph) => pnpm(graph, 6)],
  ["pnpm 9", "pnpm-lock.yaml", (graph) => pnpm(graph, 9)],
  ["Yarn classic", "yarn.lock", classic],
  ["Yarn Berry", "yarn.lock", berry],
  ["Bun", "bun.lock", bun],
];
