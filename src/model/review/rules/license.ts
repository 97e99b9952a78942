// A licence that takes away a choice which the old one gave.
import { aFinding, code } from "../finding.ts";
import { licenseChange } from "../license-change.ts";
import type { Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

const PERMISSIVE = /^(?:MIT|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0)$/;

const inWords = (licenses: readonly string[]): string =>
  licenses.length > 0 ? code(licenses.join(" OR ")) : "none";

export const licenseRule: Rule<VersionChange> = {
  level: "risk",
  check({ from, to }) {
    if (from.installFieldsOnly || to.installFieldsOnly)
      return { unchecked: ["The licence was not checked. The registry does not give it."] };
    const change = licenseChange(from.licenses, to.licenses);
    if (change === "same") return {};
    // A first licence may be a strict one.
    const isHarmless =
      change === "widened" && (from.licenses.length > 0 || to.licenses.some((id) => PERMISSIVE.test(id)));
    const text = `Its licence changed from ${inWords(from.licenses)} to ${inWords(to.licenses)}.`;
    return {
      findings: [aFinding("license-changed", isHarmless ? "note" : "risk", text, { file: "package.json" })],
    };
  },
};
