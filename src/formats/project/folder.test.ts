import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { directDependencies } from "../../model/project/direct.ts";
import { aFile, aFolder } from "../text/test-files.ts";
import { readProject } from "./folder.ts";
import { MAX_PROJECT_BYTES } from "./project.ts";

const manifest = { name: "app", dependencies: { leaf: "^1" } };
const lockOf = (version: string) => ({
  lockfileVersion: 3,
  packages: { "": manifest, "node_modules/leaf": { version } },
});

describe("readProject", () => {
  it("prefers a shrinkwrap, then a lock file, unless a file is named", async () => {
    const files = { "package.json": manifest, "package-lock.json": lockOf("1.1.0") };
    const installedIn = async (path: string) => (await readProject(path)).dependencies[0]?.installed;
    expect(await installedIn(aFolder({ ...files, "npm-shrinkwrap.json": lockOf("1.2.0") }))).toBe("1.2.0");
    expect(await installedIn(aFolder(files))).toBe("1.1.0");
    expect(await installedIn(join(aFolder(files), "package.json"))).toBeNull();
  });

  it("reads workspaces by their globs, and keeps their names from the registry", async () => {
    const project = await readProject(
      aFolder({
        "package.json": { workspaces: ["./packages/**", "!packages/old", "tools\\cli\\", "apps/*"] },
        "packages/ui/package.json": { name: "@acme/ui", version: "1.0.0", devDependencies: { leaf: "^1" } },
        "packages/ui/node_modules/x/package.json": { dependencies: { theirs: "1" } },
        "packages/old/package.json": { dependencies: { excluded: "1" } },
        "tools/cli/package.json": Buffer.from(
          '\uFEFF{"dependencies":{"leaf":"^1","@acme/ui":"^1"}}',
          "utf16le",
        ),
      }),
    );
    expect(directDependencies(project)).toMatchObject([
      { name: "@acme/ui", package: null, workspaces: ["cli"] },
      { name: "leaf", package: "leaf", kind: "prod", workspaces: ["@acme/ui", "cli"] },
    ]);
    expect(project.notes).toEqual(['No workspace matches "apps/*".']);
  });

  it("takes the direct dependencies of a version 1 lock file from the package.json beside it", async () => {
    const dependencies = { leaf: { version: "1.1.0" }, sap: { version: "2.0.0", requires: { leaf: "1" } } };
    const folder = aFolder({
      "package.json": manifest,
      "package-lock.json": { lockfileVersion: 1, dependencies },
    });
    expect(await readProject(folder)).toMatchObject({
      dependencies: [{ name: "leaf", spec: "^1", installed: "1.1.0" }],
      packages: [{ id: "leaf@1.1.0" }, { id: "sap@2.0.0" }],
      notes: [],
    });
  });

  const locked = { "package.json": manifest, "package-lock.json": lockOf("1.0.0") };
  const withSap = {
    lockfileVersion: 3,
    packages: {
      "": manifest,
      "node_modules/leaf": { version: "1.0.0", dependencies: { sap: "1" } },
      "node_modules/sap": { version: "1.0.0" },
    },
  };

  it.each([
    [{ ...locked, "package.json": { dependencies: { leaf: "^2" } } }, "leaf", "the lock file has 1.0.0"],
    [{ ...locked, "package-lock.json": { lockfileVersion: 3, packages: {} } }, "leaf", "lacks it"],
    [
      {
        ...locked,
        "package.json": { ...manifest, workspaces: ["ui"] },
        "ui/package.json": { dependencies: { bud: "1" } },
      },
      "bud",
      "ui/package.json asks for",
    ],
    [{ "package.json": manifest, "yarn.lock": "" }, "leaf", 'Run "yarn install"'],
    [
      { "package.json": { ...manifest, overrides: { sap: "2" } }, "package-lock.json": withSap },
      "sap",
      "override",
    ],
    [{ "package.json": manifest, "bun.lockb": "" }, "bun.lockb", "--save-text-lockfile"],
    [{ ...locked, "yarn.lock": "" }, "yarn.lock", "not read"],
  ])("names what keeps the result from being complete (%#)", async (files, name, text) => {
    expect((await readProject(aFolder(files))).gaps).toMatchObject([
      { name, text: expect.stringContaining(text) },
    ]);
  });

  it("lets packageManager choose between two lock files", async () => {
    const yarnLock = 'leaf@^1:\n  version "1.5.0"\n';
    const files = {
      ...locked,
      "package.json": { ...manifest, packageManager: "yarn@1.22.22" },
      "yarn.lock": yarnLock,
    };
    expect(await readProject(aFolder(files))).toMatchObject({ packages: [{ id: "leaf@1.5.0" }], gaps: [] });
  });

  it("finds the root's lock file from a workspace, and not from any other folder", async () => {
    const root = aFolder({
      "package.json": { ...manifest, workspaces: ["apps/*"] },
      "package-lock.json": lockOf("1.1.0"),
      "apps/web/package.json": { name: "web" },
      "example/package.json": { name: "example" },
    });
    expect(await readProject(join(root, "apps/web"))).toMatchObject({ name: "app", source: "lockfile" });
    expect(await readProject(join(root, "example"))).toMatchObject({ name: "example", source: "manifest" });
  });

  it.each([
    [{ workspaces: { packages: [], catalog: { leaf: "1.0.7" } } }, {}, "catalog:"],
    [{ catalogs: { ui: { leaf: "1.0.7" } } }, {}, "catalog:ui"],
    [{}, { "pnpm-workspace.yaml": "catalog:\n  leaf: 1.0.7\n" }, "catalog:default"],
    [{}, { ".yarnrc.yml": "catalogs:\n  ui:\n    leaf: npm:1.0.7\n" }, "catalog:ui"],
    [{}, { "pnpm-workspace.yaml": "overrides:\n  leaf@^1: 1.0.7\n" }, "^1"],
    [{ pnpm: { overrides: { leaf: "1.0.7" } } }, {}, "^1"],
    [{ overrides: { leaf: { ".": "1.0.7" } } }, {}, "^1"],
    [{ resolutions: { "**/leaf": "1.0.7" } }, {}, "^1"],
    [{}, {}, "patch:leaf@npm%3A1.0.7#./leaf.patch"],
  ])("follows catalogs, overrides and patches without a lock file (%#)", async (more, files, spec) => {
    const project = await readProject(
      aFolder({ ...files, "package.json": { dependencies: { leaf: spec }, ...more } }),
    );
    expect(project).toMatchObject({ dependencies: [{ package: "leaf", range: "1.0.7" }], gaps: [] });
  });

  it("names the file and line of a broken workspace", async () => {
    const folder = aFolder({ "package.json": { workspaces: ["ui"] }, "ui/package.json": '{\n"name" "ui"}' });
    await expect(readProject(folder)).rejects.toThrow(`${join(folder, "ui", "package.json")}: Line 2`);
  });

  it("explains a missing path, a folder that is no project and a file that is too large", async () => {
    const large = aFile("");
    truncateSync(large, MAX_PROJECT_BYTES + 1);
    await expect(readProject(join(aFolder({}), "nope"))).rejects.toThrow("does not exist");
    await expect(readProject(aFolder({}))).rejects.toThrow("has no package.json");
    await expect(readProject(large)).rejects.toThrow("larger than 20 MB");
  });
});
