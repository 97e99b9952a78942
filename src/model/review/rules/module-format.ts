// A package that stops being CommonJS, or stops being an ES module. Gaining a format breaks nobody.
import { formatInWords } from "../../package/file-facts.ts";
import { aFinding, type Finding } from "../finding.ts";
import { notChecked, type Rule } from "../rule.ts";
import type { InterfaceChange } from "../version-change.ts";

const ESM_ONLY =
  "It is now only an ES module: `require` fails before Node 20.19 and 22.12, and after them gives its namespace.";
const COMMONJS_ONLY =
  "It is now only CommonJS: browsers cannot import it unbundled, and named imports may fail.";

export const isEsmOnlyNow = ({ kind, after, entry }: Finding): boolean =>
  kind === "format-changed" && entry === undefined && after === formatInWords("esm", null);

export const moduleFormatRule: Rule<InterfaceChange> = {
  level: "breaking",
  check({ from, to, facts }) {
    const gap = facts.status === "found" ? {} : notChecked("The module format of the files was", facts);
    if (!from.format || !to.format || from.format === to.format || to.format === "dual") return gap;
    const finding = aFinding("format-changed", "breaking", to.format === "esm" ? ESM_ONLY : COMMONJS_ONLY, {
      file: "package.json",
      before: formatInWords(from.format, null) ?? "",
      after: formatInWords(to.format, null) ?? "",
    });
    return { ...gap, findings: [finding] };
  },
};
