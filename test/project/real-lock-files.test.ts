import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readProject } from "../../src/formats/project/folder.ts";
import { locateProject } from "../../src/formats/project/locate.ts";
import { parseProject } from "../../src/formats/project/project.ts";
import { isFromRegistry } from "../../src/model/project/project.ts";
import { describeWithShared } from "../support/machine.ts";
import { sharedPath } from "../support/shared-path.ts";

const ROOT = sharedPath("data/lockfiles");

describeWithShared("real projects", () => {
  it.each(["pnpm-v6", "pnpm-v9", "yarn-classic", "yarn-berry", "bun"])(
    "of %s are read whole",
    async (kind) => {
      const folders = readdirSync(join(ROOT, kind)).map((name) => join(ROOT, kind, name));
      expect(folders).toHaveLength(3);
      for (const folder of folders) {
        const { packages, sample } = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8"));
        const alone = parseProject(readFileSync((await locateProject(folder)).file));
        for (const project of [await readProject(folder), alone]) {
          const ids = project.packages.filter(isFromRegistry).map(({ id }) => id);
          expect([folder, ids.length, project.gaps]).toEqual([folder, packages, []]);
          expect(ids).toEqual(expect.arrayContaining(sample));
        }
      }
    },
  );
});
