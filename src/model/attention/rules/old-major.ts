// Context: most downloads go to a lower major than the latest.
import { shareLeftBehind } from "../../downloads/adoption.ts";
import { majorOf } from "../../package/versions.ts";
import type { Card } from "../../search/summary.ts";
import { links } from "../../text/links.ts";
import type { RegistryEvidence } from "../evidence.ts";
import { defineRule, NOTHING, percent } from "../rule.ts";
import { FEWEST_WEEKLY } from "./exposed-version.ts";

export const mayBeOnOldMajor = (card: Card, registry: RegistryEvidence | undefined): boolean =>
  Boolean(registry?.hasOlderMajor) && (card.downloads?.week ?? 0) >= FEWEST_WEEKLY;

export const oldMajor = defineRule({
  kind: "old-major",
  label: "Old major",
  role: "context",
  read({ card, registry, versionCounts }) {
    if (!mayBeOnOldMajor(card, registry)) return NOTHING;
    if (!versionCounts) return undefined;
    const latest = registry.version ?? "";
    const behind = shareLeftBehind(versionCounts, latest) ?? 0;
    if (behind <= 0.5) return NOTHING;
    const item = {
      id: "old-major",
      text: `${percent(behind)} of downloads have not moved to version ${majorOf(latest)}`,
      weight: 0,
      action: {
        label: "See adoption",
        url: `${links.package(card.name, null, { tab: "downloads" })}#adoption`,
      },
    };
    return { value: [item], coverage: "complete" };
  },
});
