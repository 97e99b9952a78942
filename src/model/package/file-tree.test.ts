import fc from "fast-check";
import { expect, it } from "vitest";
import { listFolder } from "./file-tree.ts";

it("lists folders first, each group by name in any case", () => {
  const files = Object.entries({ "b.js": 1, "A.js": 2, "lib/a.js": 4, "lib/x/b.js": 8, "lib2/c.js": 16 });
  expect(listFolder(files, "").map(({ name, size, files }) => [name, size, files])).toEqual([
    ["lib", 12, 2],
    ["lib2", 16, 1],
    ["A.js", 2, null],
    ["b.js", 1, null],
  ]);
  expect(listFolder(files, "lib").map(({ path }) => path)).toEqual(["lib/x", "lib/a.js"]);
});

it("reaches every file once from the root", () => {
  const path = fc.array(fc.constantFrom("a", "A", "ab", "a b"), { minLength: 1, maxLength: 3 });
  const anyFiles = fc.dictionary(
    path.map((parts) => parts.join("/")),
    fc.nat(),
  );
  fc.assert(
    fc.property(anyFiles, (sizes) => {
      const walk = (folder) =>
        listFolder(Object.entries(sizes), folder).flatMap((entry) =>
          entry.files === null ? [[entry.path, entry.size]] : walk(entry.path),
        );
      expect(walk("").sort()).toEqual(Object.entries(sizes).sort());
    }),
  );
});
