// Context: how many issues and pull requests the repository has open.
import { formatCount, plural } from "../../text/format.ts";
import { defineRule, NOTHING } from "../rule.ts";

const FEWEST = 5;

export const openIssues = defineRule({
  kind: "open-issues",
  label: "Open issues",
  role: "context",
  read({ registry: { repository }, repository: facts, siblings }) {
    if (!repository) return NOTHING;
    if (!facts) return undefined;
    if (!siblings.isFirst || facts.openIssues < FEWEST) return NOTHING;
    const shared = siblings.count > 1 ? `, in a repository of ${plural(siblings.count, "package")}` : "";
    const item = {
      id: repository.root.toLowerCase(),
      text: `${formatCount(facts.openIssues)} open issues and pull requests${shared}`,
      weight: 0,
      action: { label: "Open the issues", url: `${repository.root}/issues` },
    };
    return { value: [item], coverage: "complete" };
  },
});
