// A version's facts as pairs of a label and a value, for one package or for several side by side.
import { formatInWords } from "../../model/package/file-facts.ts";
import { asOfText } from "../../model/search/summary.ts";
import { formatCompact, formatDate, formatGrowth } from "../../model/text/format.ts";
import type { PackageAnswer } from "../../services/answers/package.ts";

const UNKNOWN = "not known";

const TYPES = { bundled: "bundled", "definitely-typed": "from @types", none: "none" };

function advisoriesText({ advisories }: PackageAnswer): string {
  if (!advisories) return "not checked";
  return advisories.map(({ severity, title }) => `${severity}: ${title}`).join("; ") || "none known";
}

export function factsOf(answer: PackageAnswer): [label: string, value: string][] {
  const { downloads, growth, published, shape, types } = answer;
  const none = shape === null ? UNKNOWN : "none";
  const monthly = downloads?.month != null && [
    `${formatCompact(downloads.month)} a month`,
    asOfText(downloads),
    growth !== null && `${formatGrowth(growth)} in four weeks`,
  ];
  return [
    ["Published", published ? formatDate(published) : UNKNOWN],
    ["Downloads", monthly ? monthly.filter(Boolean).join(", ") : UNKNOWN],
    ["Licence", answer.licenses.join(", ") || none],
    ["Types", types ? TYPES[types] : UNKNOWN],
    ["Format", formatInWords(answer.format, shape) ?? UNKNOWN],
    ["Node", answer.engines.node ?? "not stated"],
    ["Install scripts", answer.installScripts.join(", ") || none],
    ["Direct dependencies", `${answer.dependencies.length}`],
    ["Advisories", advisoriesText(answer)],
    ...(answer.deprecation === null ? [] : [["Deprecated", answer.deprecation] as [string, string]]),
  ];
}
