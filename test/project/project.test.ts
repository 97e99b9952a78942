import { readdirSync } from "node:fs";
import { decodeHTML } from "entities";
import { parseHTML } from "linkedom";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { MAX_PROJECT_BYTES } from "../../src/formats/project/project.ts";
import { SAVED_AS } from "../../src/formats/text/test-files.ts";
import { unpackJson } from "../../src/runtime/packed-json.ts";
import { submit } from "../account/forms.ts";
import { aPackage } from "../builders/package.ts";
import { HOUR, rowsOf } from "../downloads/reading.ts";
import { aFolder } from "../support/database.ts";
import { startViewer } from "../support/viewer.ts";

const holed = () => aPackage("holed").version("1.0.0").version("1.0.1").advisory("<1.0.1").daily(10);
const packages = () => [
  holed(),
  aPackage("forsaken").deprecated("Use <b>reedkit</b>.").daily(1),
  aPackage("hasty").version("1.0.0").version("1.1.0").version("2.0.0").daily(2),
  aPackage("is-odd").daily(3),
  aPackage("@reed/core").daily(4),
  aPackage("deep").advisory("*", { severity: "critical" }),
];

const MANIFEST = {
  name: "café-app",
  dependencies: { "@reed/core": "^1", bark: "quillmoor/bark", hasty: "^1", "is-odd": "*", nonesuch: "1" },
  devDependencies: { forsaken: "*", leaky: "npm:holed@1.0.0" },
};

const LOCK_FILE = {
  name: "grove",
  lockfileVersion: 3,
  packages: {
    "": { name: "grove", workspaces: ["apps/*"], dependencies: { holed: "^1" } },
    "apps/site": { name: "grove-site", dependencies: { hasty: "^1", "grove-tools": "*" } },
    "apps/tools": { name: "grove-tools", version: "1.0.0", dependencies: { hasty: "^2" } },
    "apps/site/node_modules/hasty": { version: "1.0.0" },
    "node_modules/deep": { version: "1.0.0" },
    "node_modules/grove-site": { resolved: "apps/site", link: true },
    "node_modules/grove-tools": { resolved: "apps/tools", link: true },
    "node_modules/hasty": { version: "2.0.0" },
    "node_modules/holed": { version: "1.0.0", dependencies: { deep: "*" } },
  },
};

const written = (json) => JSON.stringify(json, null, 2);
const post = (viewer, body, type = "application/json") =>
  viewer.fetch("/api/v1/project", { method: "POST", body, headers: { "content-type": type } });
const judge = async (viewer, json) => (await post(viewer, written(json))).json();

async function sendForm(viewer, { file = "", text = "" }) {
  const form = { page: "/project", action: "/project" };
  const response = await submit(viewer, form, { file: new File([file], file ? "package.json" : ""), text });
  const { document } = parseHTML(await response.text());
  const { status, headers } = response;
  return { status, headers, document, text: document.querySelector("main").textContent };
}

describe("a report", () => {
  it("judges a package.json as a fresh install, most pressing first", async () => {
    const report = await judge(await startViewer({ packages: packages() }), MANIFEST);
    expect(report).toMatchObject({ name: "café-app", source: "manifest", unaudited: 1 });
    expect(report.dependencies).toMatchObject([
      {
        name: "leaky",
        package: "holed",
        kind: "dev",
        version: "1.0.0",
        latest: "1.0.1",
        lag: "patch",
        advisories: [{ severity: "high" }],
        downloads: { month: 300 },
      },
      { name: "forsaken", deprecated: "Use <b>reedkit</b>." },
      { name: "nonesuch", status: "missing", downloads: null },
      { name: "hasty", version: "1.1.0", latest: "2.0.0", lag: "major" },
      { name: "is-odd", replacement: { text: expect.stringContaining("% 2") } },
      { name: "@reed/core", lag: null, advisories: [], downloads: { week: 28 } },
      { name: "bark", status: "external", advisories: null },
    ]);
  });

  it("tells a range without a version from an unknown name, and calls neither clean", async () => {
    const viewer = await startViewer({ packages: packages() });
    const { text } = await sendForm(viewer, {
      text: written({ dependencies: { hasty: "^9", nonesuch: "1" } }),
    });
    expect(text).toMatch(
      /2 dependencies could not be checked.*hasty.*2\.0\.0.*no such version.*nonesuch.*not in the registry/,
    );
  });

  it("puts the worse advisory first, whatever else is wrong with the other", async () => {
    const worn = aPackage("worn").deprecated().advisory("*", { severity: "moderate" });
    const viewer = await startViewer({ packages: [holed(), worn] });
    const { dependencies } = await judge(viewer, { dependencies: { worn: "*", holed: "1.0.0" } });
    expect(dependencies.map(({ name }) => name)).toEqual(["holed", "worn"]);
  });

  it("judges a lock file as locked, with its workspaces and indirect advisories", async () => {
    const viewer = await startViewer({ packages: packages() });
    const report = await judge(viewer, LOCK_FILE);
    expect(report.dependencies).toMatchObject([
      { name: "holed", version: "1.0.0", workspaces: [], advisories: [{ severity: "high" }] },
      { name: "hasty", version: "1.0.0", lag: "major", workspaces: ["grove-site"] },
      { name: "grove-tools", status: "external" },
      { name: "hasty", version: "2.0.0", lag: null, workspaces: ["grove-tools"] },
    ]);
    expect(report.indirect).toMatchObject({
      total: 1,
      advisories: [{ name: "deep", version: "1.0.0", advisory: { severity: "critical" } }],
    });
    const { text } = await sendForm(viewer, { file: written(LOCK_FILE) });
    expect(text).toMatch(/4 direct dependencies and 1 indirect.*Made-up flaw in deep.*grove-site/s);
    const asked = viewer.up.services.flatMap(({ requests }) => requests.map(({ url, body }) => url + body));
    expect(asked.join()).not.toContain("grove");
  });

  it("shows the same for a paste and an upload, with the registry's words as text", async () => {
    const viewer = await startViewer({ packages: packages() });
    const pasted = await sendForm(viewer, { text: written(MANIFEST).replaceAll("\n", "\r\n") });
    expect([pasted.status, pasted.document.querySelector("h1").textContent]).toEqual([200, "café-app"]);
    const rows = rowsOf(pasted.document.querySelector("main table")).map((cells) => cells.join("|"));
    // The one with nothing wrong is folded away.
    expect(rows).toHaveLength(6);
    expect(pasted.document.querySelector("details table").textContent).toContain("@reed/core");
    expect(rows[0]).toMatch(/^holed as leaky\|dev\|1.0.0\|1.0.1\|300\|.*Made-up flaw in holed/);
    expect(rows[1]).toContain("Use <b>reedkit</b>.");
    expect((await sendForm(viewer, { file: written(MANIFEST) })).text).toBe(pasted.text);
  });

  it("says which it read, of a file and pasted text", async () => {
    const { text } = await sendForm(await startViewer(), {
      file: written({ name: "up" }),
      text: written({ name: "in" }),
    });
    expect(text).toMatch(/^up.*The uploaded file was read, not the pasted text/);
  });

  it("reads every way of saving a file like a clean one, whatever type it is sent as", async () => {
    const viewer = await startViewer({ packages: packages() });
    const [report, page] = [
      await judge(viewer, MANIFEST),
      await sendForm(viewer, { file: written(MANIFEST) }),
    ];
    const types = [
      "application/json",
      "text/plain",
      "application/x-www-form-urlencoded",
      "application/octet-stream",
    ];
    for (const [index, [label, save]] of SAVED_AS.entries()) {
      const file = save(written(MANIFEST));
      const response = await post(viewer, file, types[index % types.length]);
      expect([label, await response.json()]).toEqual([label, report]);
      expect([label, (await sendForm(viewer, { file })).text]).toEqual([label, page.text]);
    }
  });

  it("says that a package.json alone lacks its workspaces", async () => {
    const { text } = await sendForm(await startViewer(), { text: written({ workspaces: ["apps/*"] }) });
    expect(text).toContain("Give the lock file to include them.");
  });

  it("waits for today's answers, since it cannot be filled in later", async () => {
    const viewer = await startViewer({ packages: packages() });
    const project = { dependencies: { holed: "^1" } };
    expect((await judge(viewer, project)).dependencies).toMatchObject([{ version: "1.0.1", advisories: [] }]);
    viewer.up.add(holed().version("2.0.0").advisory("<2.0.0"));
    viewer.clock.advance(2 * HOUR);
    expect((await judge(viewer, project)).dependencies).toMatchObject([
      { version: "1.0.1", latest: "2.0.0", advisories: [{ severity: "high" }] },
    ]);
  });

  it("counts advisories as unchecked when they cannot be read, or only old ones can", async () => {
    const viewer = await startViewer({ packages: packages() });
    const fail = () => viewer.up.registry.fail(500, { match: /advisories/ });
    const mend = fail();
    expect((await judge(viewer, LOCK_FILE)).unaudited).toBe(4);
    expect((await sendForm(viewer, { file: written(LOCK_FILE) })).text).toMatch(
      /3 dependencies could not be checked/,
    );
    mend();
    expect((await judge(viewer, LOCK_FILE)).unaudited).toBe(0);
    fail();
    viewer.clock.advance(2 * HOUR);
    expect(await judge(viewer, LOCK_FILE)).toMatchObject({
      unaudited: 4,
      indirect: { advisories: [{ name: "deep" }] },
    });
  });

  it("loses only the dependency that the registry fails on", async () => {
    const viewer = await startViewer({ packages: packages() });
    viewer.up.registry.fail(500, { match: /hasty/ });
    expect(await judge(viewer, { dependencies: { hasty: "1", holed: "1.0.0" } })).toMatchObject({
      unaudited: 1,
      dependencies: [
        { name: "holed", status: "checked" },
        { name: "hasty", status: "unchecked" },
      ],
    });
  });
});

describe("a file that cannot be used", () => {
  it("is explained, with its line, and a paste is given back to mend", async () => {
    const viewer = await startViewer();
    const tooMany = Object.fromEntries(Array.from({ length: 2001 }, (_, index) => [`fern-${index}`, "1"]));
    for (const [text, words] of [
      ['{\n  "name": "</textarea>"\n  "version": "1.0.0"\n}', /line 3/i],
      ['{\n  "dependencies": {\n    "hasty": 1\n  }\n}', /line 3.*hasty/i],
      ["lockfileVersion: 5.4\n", /pnpm 8 or later/],
      ["[]", /not an object/],
      [written({ dependencies: tooMany }), /up to 2,000 direct/],
      ["", /empty|Choose a file/],
    ]) {
      const response = await post(viewer, text);
      expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringMatching(words)]);
      const page = await sendForm(viewer, { text });
      expect([page.status, page.document.querySelector(".field-error").textContent]).toEqual([
        400,
        expect.stringMatching(words),
      ]);
      const kept = decodeHTML(page.document.querySelector("textarea").textContent);
      expect(kept.replaceAll("\r", "")).toBe(text);
    }
    expect(viewer.up.registry.requests).toEqual([]);
  });

  it("is read at 20 MB, and refused above that", async () => {
    const viewer = await startViewer();
    const ofSize = (bytes) => Buffer.alloc(bytes, " ").fill('{"name":"big"}', 0, 14);
    expect((await post(viewer, ofSize(MAX_PROJECT_BYTES))).status).toBe(200);
    expect((await sendForm(viewer, { file: ofSize(MAX_PROJECT_BYTES) })).status).toBe(200);
    for (const bytes of [MAX_PROJECT_BYTES + 1, 1.1 * MAX_PROJECT_BYTES]) {
      const response = await post(viewer, ofSize(bytes));
      const page = await sendForm(viewer, { file: ofSize(bytes), text: "My notes" });
      expect(page.document.querySelector("textarea").textContent).toBe("My notes");
      expect([response.status, page.status]).toEqual([413, expect.toBeOneOf([400, 413])]);
      for (const text of [await response.text(), page.text]) expect(text).toContain("20 MB");
    }
  });
});

it("keeps nothing of an upload: not in the store, a file, the log or a cache", async () => {
  const logged = [];
  const note = (...line) => logged.push(line);
  const viewer = await startViewer({
    packages: packages(),
    log: { debug: note, info: note, warn: note, error: note },
  });
  const temporary = aFolder();
  vi.stubEnv("TMPDIR", temporary);
  onTestFinished(() => vi.unstubAllEnvs());
  const { headers, text } = await sendForm(viewer, { file: written(LOCK_FILE) });
  const response = await post(viewer, written(LOCK_FILE));
  expect(text).toContain("grove");
  expect([headers, response.headers].map((each) => each.get("cache-control"))).toEqual([
    "no-store",
    "no-store",
  ]);
  await viewer.settle();

  const { read } = viewer.ctx.store.db;
  const tables = ["documents", "packages", "relations", "snapshots", "views", "watches", "projects"];
  const rows = await Promise.all(tables.map((table) => read.selectFrom(table).selectAll().execute()));
  const stored = JSON.stringify(
    rows.flat().map(({ body, ...row }) => [row, body && row.kind !== "history" && unpackJson(body)]),
  );
  expect(stored).toContain("Made-up flaw in deep");
  expect(stored + JSON.stringify(logged)).not.toContain("grove");
  expect(readdirSync(temporary)).toEqual([]);
});
