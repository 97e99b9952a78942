// Checks every installed package, and lists the serious findings so that they can be read for false alarms.
//   npx tsx bench/trials/checks.ts [n]      every nth package; by default all
import type { ChecksAnswer } from "../../src/services/answers/checks.ts";
import { tryOnInstalled } from "./installed-site.ts";

const { crashed } = await tryOnInstalled<ChecksAnswer>(
  "checks",
  ({ packaging, capabilities, unchecked }, note) => {
    const outcomes = {
      pastLimit: unchecked.find((text) => /limit|over \d|Only \d/.test(text)),
      unloadable: packaging.find(({ breaks }) => breaks === "loading")?.text,
      wrongTypes: packaging.find(({ breaks }) => breaks === "types")?.text,
      obfuscated: capabilities.find(({ kind }) => kind === "obfuscated")?.file,
    };
    for (const [outcome, detail] of Object.entries(outcomes)) if (detail) note(outcome, detail);
  },
);

process.exitCode = crashed === 0 ? 0 : 1;
