import { chownSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { aFolder } from "../../../test/support/database.ts";
import { loadCompiled } from "./code-cache.ts";

function aCachedProgram() {
  const folder = aFolder();
  const [file, cache] = [join(folder, "main.cjs"), join(folder, "cache/main.code")];
  writeFileSync(file, 'module.exports = "one";');
  loadCompiled(file, cache).saveCache();
  return { folder, file, cache };
}

describe("the code cache", () => {
  it("is used by the next run, and leaves no draft behind", () => {
    const { folder, file, cache } = aCachedProgram();
    expect(loadCompiled(file, cache)).toMatchObject({ exports: "one", fromCache: true });
    expect(readdirSync(join(folder, "cache"))).toEqual(["main.code"]);
  });

  it("is replaced when the program changes, even to one of the same length", () => {
    const { file, cache } = aCachedProgram();
    writeFileSync(file, 'module.exports = "two";');
    const changed = loadCompiled(file, cache);
    expect(changed).toMatchObject({ exports: "two", fromCache: false });
    changed.saveCache();
    expect(loadCompiled(file, cache)).toMatchObject({ exports: "two", fromCache: true });
  });

  it.each([0, 2, 40, -1])("is passed over when it is cut off at byte %i", (end) => {
    const { file, cache } = aCachedProgram();
    writeFileSync(cache, readFileSync(cache).subarray(0, end));
    expect(loadCompiled(file, cache)).toMatchObject({ exports: "one", fromCache: false });
  });

  it.runIf(process.getuid?.() === 0)(
    "is passed over when it is another user's, which takes root to set up",
    () => {
      const { file, cache } = aCachedProgram();
      chownSync(cache, 1, 1);
      expect(loadCompiled(file, cache).fromCache).toBe(false);
    },
  );

  it("is done without where it cannot be written", () => {
    const { file } = aCachedProgram();
    const loaded = loadCompiled(file, join(file, "below/a/file"));
    expect(loaded.saveCache).not.toThrow();
    expect(loaded.exports).toBe("one");
  });
});
