// Something that the code can do and could not before, and each newly obfuscated file.
import { CAPABILITY_WORDS, type Capability, kindsIn } from "../../checks/capabilities.ts";
import { aFinding, code, type Finding } from "../finding.ts";
import { notChecked, type Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

const toFinding = ({ kind, file, line }: Capability, text: string): Finding =>
  aFinding("capability-added", "risk", text, { symbol: kind, file, ...(line !== null && { line }) });

const isObfuscated = ({ kind }: Capability): boolean => kind === "obfuscated";

export const capabilitiesRule: Rule<VersionChange> = {
  level: "risk",
  check({ capabilities }) {
    if (capabilities.status !== "found") return notChecked("What the code can do was", capabilities);
    const { from, to } = capabilities.value;
    const had = kindsIn(from);
    const doubt = from.incomplete
      ? " Part of the old version could not be read, so this may not be new."
      : "";
    const gained = kindsIn(to)
      .filter((kind) => kind !== "obfuscated" && !had.includes(kind))
      .flatMap((kind) => to.capabilities.find((found) => found.kind === kind && !found.auxiliary) ?? [])
      .map((found) =>
        toFinding(found, `It now ${CAPABILITY_WORDS[found.kind]}: ${code(found.evidence)}.${doubt}`),
      );
    // A payload may hide among the tests, so here they count too.
    const known = new Set(from.capabilities.filter(isObfuscated).map(({ file }) => file));
    const byFile = new Map(to.capabilities.filter(isObfuscated).map((found) => [found.file, found]));
    const obfuscated = [...byFile.values()]
      .filter(({ file }) => !known.has(file))
      .map((found) => toFinding(found, `${code(found.file)} is newly obfuscated.`));
    return {
      findings: [...gained, ...obfuscated],
      unchecked: to.incomplete ? to.unchecked : [],
      failed: to.incomplete,
    };
  },
};
