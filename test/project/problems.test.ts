import { describe, expect, it } from "vitest";
import { parseProject } from "../../src/formats/project/project.ts";
import { judgeProject } from "../../src/services/project/project.ts";
import { deadlineIn } from "../../src/services/resources/deadline.ts";
import { aPackage } from "../builders/package.ts";
import { importRows } from "../discovery/indexing.ts";
import { startViewer } from "../support/viewer.ts";
import { aLock, judge } from "./judging.ts";

const needs = (dependencies) => ({ dependencies });
const sap = () => aPackage("sap").version("1.0.0").version("1.0.1").version("1.1.0").advisory("<1.0.1");

describe("the fix for an advisory", () => {
  const through = (range) =>
    aLock(needs({ bough: "^1.0.0" }), { "bough@1.0.0": { sap: range }, "sap@1.0.0": {} });
  const bough = (range) => aPackage("bough").version("1.0.0", needs({ sap: range }));

  it.each([
    ["a refresh within the range", [sap(), bough("^1.0.0")], through("^1.0.0"), "npm update sap"],
    [
      "a refresh of the parent",
      [sap(), bough("1.0.0").version("1.2.0", needs({ sap: "1.0.1" }))],
      through("1.0.0"),
      "npm update bough",
    ],
    [
      "the smallest bump of the parent",
      [
        sap(),
        bough("1.0.0")
          .version("2.0.0", needs({ sap: "1.0.0" }))
          .version("3.0.0")
          .version("4.0.0"),
      ],
      through("1.0.0"),
      "npm install 'bough@^3.0.0'",
    ],
    [
      "a refresh after a bump that only widens the range",
      [sap(), bough("1.0.0").version("1.2.0", needs({ sap: "^1.0.0" }))],
      through("1.0.0"),
      "npm update bough && npm update sap",
    ],
    [
      "an override",
      [sap(), bough("1.0.0")],
      through("1.0.0"),
      "npm pkg set 'overrides[sap]=^1.0.1' && npm install",
    ],
    [
      "an install, pinned as it was",
      [sap()],
      aLock({ devDependencies: { sap: "1.0.0" } }, { "sap@1.0.0": {} }),
      "npm install sap@1.0.1 --save-dev",
    ],
    [
      "a version past the one with an advisory of its own",
      [sap().advisory("1.0.1")],
      aLock(needs({ sap: "1.0.0" }), { "sap@1.0.0": {} }),
      "npm install sap@1.1.0",
    ],
  ])("is %s", async (_, packages, lock, command) => {
    expect((await judge(await startViewer({ packages }), lock)).problems).toMatchObject([
      { fix: { command } },
    ]);
  });

  it("is none yet for one advisory, and still given for another", async () => {
    const viewer = await startViewer({
      packages: [sap().advisory("*", { severity: "low" }), bough("^1.0.0")],
    });
    expect((await judge(viewer, through("^1.0.0"))).problems).toMatchObject([
      {
        severity: "high",
        path: ["bough@1.0.0", "sap@1.0.0"],
        dev: false,
        fix: { command: "npm update sap" },
      },
      { severity: "low", fix: null },
    ]);
  });
});

describe("problems", () => {
  const packages = () => [
    sap(),
    aPackage("tool").version("1.0.0", needs({ sap: "1.0.0", worn: "*" })),
    aPackage("worn").deprecated("Use reeds."),
    aPackage("hook").manifest({ scripts: { postinstall: "node hook.js" } }),
    aPackage("held").version("0.0.1-security"),
    aPackage("stem").version("1.0.0", needs({ hook: "*", sap: "^1.1.0" })),
  ];
  const lock = aLock(
    { dependencies: { stem: "^1", held: "0.0.1-security" }, devDependencies: { tool: "^1" } },
    {
      "tool@1.0.0": { sap: "1.0.0", worn: "*" },
      "stem@1.0.0": { hook: "*", sap: "^1.1.0" },
      "stem>sap@1.1.0": {},
      ...Object.fromEntries(
        ["sap@1.0.0", "worn@1.0.0", "hook@1.0.0", "held@0.0.1-security"].map((id) => [id, {}]),
      ),
    },
  );
  const linesOf = ({ problems }) =>
    problems.map(({ kind, path, dev }) => `${kind} ${path}${dev ? " dev" : ""}`);

  it("cover indirect packages, worst first, from abbreviated packuments and one audit", async () => {
    const viewer = await startViewer({ packages: packages() });
    const report = await judge(viewer, lock);
    expect(linesOf(report)).toEqual([
      "advisory tool@1.0.0,sap@1.0.0 dev",
      "security-holder held@0.0.1-security",
      "deprecated tool@1.0.0,worn@1.0.0 dev",
      "install-script stem@1.0.0,hook@1.0.0",
      "duplicate tool@1.0.0,sap@1.0.0 dev",
    ]);
    expect([report.unchecked, report.packages.length]).toEqual([[], 7]);
    const { requests } = viewer.up.registry;
    const inFull = requests.filter(
      ({ method, headers }) => method === "GET" && !headers.accept.includes("install-v1"),
    );
    expect(inFull.map(({ path }) => path).sort()).toEqual(["/held", "/stem", "/tool"]);
    expect(requests.filter(({ body }) => body.includes('"stem"'))).toHaveLength(1);
  });

  it("leave out what only development needs, when told to", async () => {
    expect(linesOf(await judge(await startViewer({ packages: packages() }), lock, "?omit=dev"))).toEqual([
      "security-holder held@0.0.1-security",
      "install-script stem@1.0.0,hook@1.0.0",
    ]);
  });

  it("include a direct dependency's install script without folding it away", async () => {
    const { problems } = await judge(await startViewer({ packages: packages() }), needs({ hook: "*" }));
    expect(problems).toMatchObject([{ kind: "install-script", severity: "low" }]);
  });

  it("include an archived repository and a lookalike name", async () => {
    const viewer = await startViewer({
      packages: [aPackage("shelved").repo("kim/shelved", { archived: true }), aPackage("fernwcik")],
    });
    await importRows(viewer, [
      ["fernwick", 5e8],
      ["fernwcik", 30],
    ]);
    expect((await judge(viewer, needs({ shelved: "*", fernwcik: "*" }))).problems).toMatchObject([
      { kind: "lookalike", text: expect.stringContaining("Did you mean fernwick?") },
      { kind: "archived", name: "shelved" },
    ]);
  });

  it.each([
    [{}, []],
    [{ overrides: { sap: "1.0.0" } }, ["stem@1.0.0,sap@1.0.0"]],
    [{ overrides: { stem: { sap: "1.0.0" } } }, ["stem@1.0.0,sap@1.0.0"]],
    [{ overrides: { other: { sap: "1.0.0" } } }, []],
    [{ resolutions: { "stem/sap": "1.0.0" } }, ["stem@1.0.0,sap@1.0.0"]],
    [{ pnpm: { overrides: { "stem@1>sap@>=1": "1.0.0" } } }, ["stem@1.0.0,sap@1.0.0"]],
  ])("follow %j without a lock file", async (forced, paths) => {
    const { problems } = await judge(await startViewer({ packages: packages() }), {
      ...needs({ stem: "*" }),
      ...forced,
    });
    expect(problems.filter(({ kind }) => kind === "advisory").map(({ path }) => `${path}`)).toEqual(paths);
  });

  it("name an indirect package that the registry fails on or lacks", async () => {
    const viewer = await startViewer({ packages: packages().filter(({ name }) => name !== "worn") });
    viewer.up.registry.fail(500, { match: /\/hook/ });
    expect((await judge(viewer, lock)).unchecked.map(({ name }) => name).sort()).toEqual(["hook", "worn"]);
  });

  it("come with progress while the registry is slow, and nothing late reads as clear", async () => {
    const viewer = await startViewer({ packages: packages() });
    await judge(viewer, aLock(needs({ held: "*" }), { "held@0.0.1-security": {} }));
    viewer.up.registry.fail("hang", { match: /\/hook/ });
    const report = await judgeProject(
      viewer.ctx,
      parseProject(Buffer.from(JSON.stringify(lock))),
      deadlineIn(300),
    );
    expect(report.progress.done).toBeLessThan(report.progress.total);
    expect(report.unchecked).toContainEqual({ name: "hook", reason: "unavailable", text: "Still loading." });
  });
});

it("offers only the replacements that a project's engines have", async () => {
  const viewer = await startViewer({ packages: [aPackage("string-width"), aPackage("glob")] });
  const offered = async (node) =>
    (await judge(viewer, { engines: { node }, ...needs({ "string-width": "*", glob: "*" }) })).dependencies
      .map(({ replacement }) => replacement.text)
      .join();
  expect(await offered(">=20")).not.toMatch(/Bun\.|fs\.promises\.glob/);
  expect(await offered(">=22")).toContain("fs.promises.glob");
});

describe("a lock file's entry from another registry", () => {
  const from = (host, more = {}) => ({ entry: { resolved: `https://${host}/x/-/x-1.0.0.tgz`, ...more } });

  it("is never sent here, nor judged as its namesake", async () => {
    const viewer = await startViewer({ packages: [aPackage("@acme/ledger"), aPackage("stem")] });
    const report = await judge(
      viewer,
      aLock(needs({ "@acme/ledger": "^1", stem: "^1" }), {
        "@acme/ledger@1.0.0": from("npm.acme.test"),
        "stem@1.0.0": from("mirror.example.test"),
      }),
    );
    expect(report).toMatchObject({
      unchecked: [{ name: "@acme/ledger", reason: "private" }],
      dependencies: [
        { status: "unchecked", advisories: null },
        { name: "stem", status: "checked" },
      ],
    });
    expect(
      viewer.up.services.flatMap(({ requests }) => requests.map(({ url, body }) => url + body)).join(),
    ).not.toContain("ledger");
  });

  it("is told by its contents when the whole lock file is from there", async () => {
    const viewer = await startViewer({ packages: [aPackage("ledger")] });
    const integrity = `sha512-${"A".repeat(86)}==`;
    const report = await judge(
      viewer,
      aLock(needs({ ledger: "^1" }), { "ledger@1.0.0": from("npm.acme.test", { integrity }) }),
    );
    expect(report.unchecked).toMatchObject([
      { name: "ledger", text: expect.stringContaining("other contents") },
    ]);
  });
});
