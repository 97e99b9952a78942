import { toPackageAnswer } from "../../services/answers/package.ts";
import { loadCapabilities, loadPackaging } from "../../services/package/checks.ts";
import { loadOverview } from "../../services/package/overview.ts";
import { loadVersion } from "../../services/package/record.ts";
import { verdictFor } from "../../services/package/verdict.ts";
import { deadlineIn, NO_DEADLINE } from "../../services/resources/deadline.ts";
import { quoted, quotedList } from "../markdown.ts";
import { defineTool, need, specField, specOf } from "../tool.ts";
import { factsOf } from "./package-facts.ts";

// What is late is named as unchecked, and is there the next time.
const ANALYSES_WAIT_MS = 20_000;

export const verdict = defineTool({
  name: "get_package_verdict",
  description:
    "What to know before installing a version: advisories, deprecation, install scripts, what its code can do, types, format and licence. It names what was not checked.",
  fields: { package: specField },
  async answer(ctx, input) {
    const spec = specOf(input.package);
    const version = need(await loadVersion(ctx, spec)).value;
    const deadline = deadlineIn(ANALYSES_WAIT_MS);
    const [overview] = await Promise.all([
      loadOverview(ctx, spec, NO_DEADLINE, undefined, deadline),
      deadline.lookup(loadCapabilities(ctx, version)),
      deadline.lookup(loadPackaging(ctx, version)),
    ]);
    const answer = need(toPackageAnswer(overview)).value;
    const { text } = await verdictFor(ctx, need(overview).value);
    return [
      `# ${answer.name}@${answer.version}`,
      `Verdict: ${text}`,
      answer.description && quoted(answer.description),
      quotedList("Facts", [
        `Latest version: ${answer.tags.latest}`,
        ...factsOf(answer).map(([label, value]) => `${label}: ${value}`),
      ]),
    ];
  },
});
