import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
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
    expect(project.dependencies).toMatchObject([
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
      dependencies: [
        { name: "leaf", spec: "^1", installed: "1.1.0", direct: true },
        { name: "sap", direct: false },
      ],
      notes: [],
    });
  });

  it.each([
    [
      { "package-lock.json": lockOf("1.0.0"), "package.json": { dependencies: { leaf: "^2" } } },
      'differs from package.json on "leaf"',
    ],
    [{ "package.json": manifest, "yarn.lock": "" }, "yarn.lock is not read"],
    [{ "package.json": manifest, "pnpm-workspace.yaml": "" }, "pnpm-workspace.yaml is not read"],
  ])("notes what may make the result incomplete (%#)", async (files, note) => {
    expect((await readProject(aFolder(files))).notes).toEqual([expect.stringContaining(note)]);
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
