// The verdict that leads the overview. Each sentence links to its evidence.
import type { VNode } from "preact";
import type { Verdict, VerdictPoint } from "../../../model/checks/verdict.ts";
import { Live, type Tone } from "../../components/text.tsx";
import type { Here } from "./tab.ts";

const TONES: Record<Verdict["level"], Tone> = { danger: "bad", caution: "warn", note: "plain" };

function evidenceAt(evidence: VerdictPoint["evidence"], here: Here): string {
  if (evidence === "notices") return "#notices";
  if (evidence === "facts") return "#key-facts";
  if (evidence === "tree") return here({ tab: "dependencies", tree: "on" });
  return evidence === "versions" || evidence === "size"
    ? here({ tab: evidence })
    : `${here({ tab: "checks" })}#${evidence}`;
}

const whereToCheck = (gap: string): VerdictPoint["evidence"] =>
  gap.endsWith("dependencies")
    ? "tree"
    : gap.endsWith("code")
      ? "capabilities"
      : gap.endsWith("packaging")
        ? "packaging"
        : "facts";

export const VerdictLine = ({
  verdict: { level, points, unchecked },
  here,
}: {
  verdict: Verdict;
  here: Here;
}): VNode => (
  <Live id="verdict" class={`answer ${TONES[level]}`}>
    <p>
      {points.map((point) => {
        const link = (
          <a href={evidenceAt(point.evidence, here)} rel="nofollow">
            {point.text}
          </a>
        );
        return <>{point.level === "note" ? link : <strong>{link}</strong>} </>;
      })}
    </p>
    {unchecked.length > 0 && (
      <p class="muted">
        Not checked:{" "}
        {unchecked.map((gap, at) => (
          <>
            {at > 0 && ", "}
            <a href={evidenceAt(whereToCheck(gap), here)} rel="nofollow">
              {gap}
            </a>
          </>
        ))}
        .
      </p>
    )}
  </Live>
);
