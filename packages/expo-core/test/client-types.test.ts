import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

it("infers a client's types from its module's class, in the example too", () => {
  const tsc = path("../../../node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, "-p", path("tsconfig.json")], {
    encoding: "utf8",
  });
  expect([stdout, status]).toEqual(["", 0]);
});
