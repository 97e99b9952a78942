// A package that points at this machine in every way it can, and whose code leaves a mark if it is run.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { inputOf, someFiles } from "../../test/builders/package-files.ts";
import { WHOLE_PACKAGE } from "../model/checks/bundle.ts";
import { measureBundle } from "./bundle/bundle.ts";
import { scanCapabilities } from "./capabilities/capabilities.ts";
import { checkPackaging } from "./packaging/packaging.ts";

const folder = mkdtempSync(join(tmpdir(), "pkgstats-isolation-"));
const [outside, mark] = [join(folder, "outside"), join(folder, "ran")];
const climbing = `${"../".repeat(20)}${outside.slice(1)}`;
let requests = 0;
const server = createServer((_, response) => response.end(String(++requests)));

beforeAll(() => new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve)));
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

function hostilePackages() {
  const url = `http://127.0.0.1:${server.address().port}/a.js`;
  const run = `require("fs").writeFileSync(${JSON.stringify(mark)}, "");`;
  const withCode = (code: string, manifest = {}) =>
    someFiles(
      {
        "index.js": `${run}\n${code}\n//# sourceMappingURL=${outside}/a.js.map`,
        "tsconfig.json": JSON.stringify({
          extends: `${outside}/tsconfig.json`,
          compilerOptions: { paths: { "*": [`${outside}/*`] } },
        }),
        "a.css": `@import "${outside}/a.css";`,
      },
      { scripts: { prepack: "node index.js", postinstall: "node index.js" }, ...manifest },
    );
  const declarations = `/// <reference path="${outside}/a.d.ts" />\nexport * from "${outside}/a";\nexport * from "./${climbing}/a";`;
  return [
    ...[`${outside}/a.js`, `${climbing}/a.js`, `file://${outside}/a.js`, url, "a", "./a.css", "semver"].map(
      (path) => withCode(`require("${path}")`),
    ),
    withCode(`require("${climbing}/" + name)`),
    withCode(`import(\`./${climbing}/\${name}.js\`)`),
    withCode(`(true ? requ\\u0069re : 0)("." + "/${climbing}/" + name)`),
    withCode('require("b")', { browser: { b: `./${climbing}/a.js` } }),
    withCode("", { main: `${climbing}/a.js`, module: `${outside}/a.js`, bin: `${outside}/a.js` }),
    withCode("", { exports: `./${climbing}/a.js` }),
    someFiles({ "index.js": run, "index.d.ts": declarations }, { types: `${climbing}/a.d.ts` }),
  ];
}

async function analyseAll() {
  const results = [];
  for (const subject of hostilePackages()) {
    const input = inputOf(subject, WHOLE_PACKAGE);
    results.push({
      bundle: await measureBundle(input),
      packaging: await checkPackaging(input),
      scan: await scanCapabilities(input),
    });
  }
  return results;
}

it("answers the same whether or not the files that a package names exist, asks no server and runs nothing", async () => {
  const without = await analyseAll();
  mkdirSync(outside);
  for (const name of ["a.js", "a.d.ts"]) writeFileSync(join(outside, name), "export const secret = fetch;");
  for (const name of ["a.css", "a.js.map", "tsconfig.json"]) writeFileSync(join(outside, name), "{ broken");
  expect(await analyseAll()).toEqual(without);
  // This project's own node_modules has it.
  expect(without[6].bundle.failure).toContain("imports semver, which neither");
  expect([requests, existsSync(mark)]).toEqual([0, false]);
});
