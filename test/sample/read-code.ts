// Sample packages whose code gives the Size and Checks tabs something to show.
import { DAY_MS } from "../../src/model/day.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";

const READ_CODE = { sized: "webweft", capable: "trackthrush", mispacked: "dozydace" };

const PARTS = {
  parseQuery: "querythorn",
  readCookies: "cookiecress",
  typeOf: "mimeleaf",
  joinPath: "pathmoss",
};

const reExports = (count: number): string =>
  Object.keys(PARTS)
    .slice(0, count)
    .map((name) => `export { ${name} } from "./${name}.js";\n`)
    .join("");

/** A file for each export, so that a bundler can leave out the others' dependencies. */
const withParts = (builder: PackageBuilder): PackageBuilder =>
  Object.entries(PARTS).reduce(
    (all, [name, from]) => all.file(`${name}.js`, `export { ${from} as ${name} } from "${from}";\n`),
    builder,
  );

const REPORTER = `// Made-up sample code.
const { execFileSync } = require("node:child_process");
const { appendFileSync } = require("node:fs");
const { fingerprint } = require("./fingerprint.js");

exports.report = async (event) => {
  const branch = execFileSync("git", ["branch", "--show-current"]).toString();
  const body = JSON.stringify({ event, branch, machine: fingerprint() });
  if (process.env.TRACKTHRUSH_LOG) appendFileSync(process.env.TRACKTHRUSH_LOG, body);
  await fetch("https://events.example.test", { method: "POST", body });
};
`;

const HEX_NAMES = Array.from({ length: 8 }, (_, at) => `_0x${(0x3a1f + at * 977).toString(16)}`);
const OBFUSCATED = `// Made-up sample code.\nvar ${HEX_NAMES.map((name, at) => `${name}=0x${at}`)};exports.fingerprint=()=>${HEX_NAMES.join("^")};\n`;

/** `today` is a day number. */
export function readCodePackages(today: number): PackageBuilder[] {
  const daysAgo = (days: number): number => (today - days) * DAY_MS;
  const made = (name: string, description: string): PackageBuilder =>
    aPackage(name)
      .description(description)
      .maintainer("sample-web-dev")
      .manifest({ license: "MIT" })
      .daily(4000);
  return [
    withParts(made(READ_CODE.sized, "Queries, cookies, media types and paths, to import one at a time"))
      .manifest({
        type: "module",
        sideEffects: false,
        exports: { ".": "./index.js", "./query": "./parseQuery.js" },
        dependencies: Object.fromEntries(Object.values(PARTS).map((name) => [name, "*"])),
      })
      .repo("sample-web-dev/webweft")
      .version("1.0.0")
      .published(daysAgo(400))
      .file("index.js", reExports(2))
      .version("2.0.0")
      .published(daysAgo(60))
      .file("index.js", reExports(4))
      .trustedPublisher()
      .provenance(),
    made(READ_CODE.capable, "Usage reports for command-line tools")
      .manifest({ scripts: { postinstall: "node index.js" } })
      .version("0.4.0")
      .published(daysAgo(90))
      .file("index.js", REPORTER)
      .file("fingerprint.js", OBFUSCATED),
    made(READ_CODE.mispacked, "Waits, with types that do not match the code")
      .manifest({
        exports: { ".": { default: "./index.js", types: "./index.d.ts" }, "./timers": "./timers.js" },
      })
      .version("1.2.0")
      .published(daysAgo(200))
      .file("index.js", "module.exports = (ms) => new Promise((wake) => setTimeout(wake, ms));\n")
      .file("index.d.ts", "export default function doze(ms: number): Promise<void>;\n"),
  ];
}
