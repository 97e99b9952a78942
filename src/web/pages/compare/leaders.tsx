// The sentence that leads a comparison.
import type { VNode } from "preact";
import { foundValue } from "../../../model/lookup.ts";
import type { ComparedLine } from "../../../services/compare/compare.ts";
import { Answer } from "../../components/text.tsx";

/** Nobody leads in a tie, or while one figure is unknown. */
function leaderBy(
  lines: readonly ComparedLine[],
  figureOf: (line: ComparedLine) => number | null | undefined,
): string | undefined {
  const figures = lines.map(figureOf).filter((figure) => typeof figure === "number");
  const most = Math.max(...figures);
  if (figures.length < Math.max(lines.length, 2) || most <= 0) return undefined;
  return figures.indexOf(most) === figures.lastIndexOf(most)
    ? lines[figures.indexOf(most)]?.label
    : undefined;
}

export function Leaders({ lines }: { lines: readonly ComparedLine[] }): VNode | null {
  const most = leaderBy(lines, ({ data }) => foundValue(data)?.total);
  const fastest = leaderBy(lines, ({ growth }) => growth);
  if (!most) return null;
  return (
    <Answer>
      <strong>{most}</strong> has the most downloads in this range
      {fastest && (
        <>, and {fastest !== most && <strong>{fastest} </strong>}grew fastest in the last four weeks</>
      )}
      .
    </Answer>
  );
}
