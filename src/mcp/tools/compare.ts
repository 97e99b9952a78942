import * as Type from "typebox";
import { formatInstallSize } from "../../model/checks/sizes.ts";
import { MAX_LINES, parseLines } from "../../model/downloads/comparison.ts";
import { LAST_YEAR } from "../../model/downloads/period.ts";
import { formatBytes, plural } from "../../model/text/format.ts";
import { answerCompare, type CompareAnswer } from "../../services/answers/compare.ts";
import { withMemoizedLoads } from "../../services/context.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import { type Block, quotedList } from "../markdown.ts";
import { defineTool, specField } from "../tool.ts";
import { factsOf } from "./package-facts.ts";

const SIZES_WAIT_MS = 30_000;
const LATE = "not measured yet";

function section({ label, package: answer, bundle, install, cause }: CompareAnswer["lines"][number]): Block {
  if (!answer) return `## ${label}\n\nIt could not be read. ${cause ?? ""}`;
  const gzipped = bundle?.gzipped != null ? `${formatBytes(bundle.gzipped)} gzipped` : bundle?.failure;
  const installed =
    install?.bytes != null && `${formatInstallSize(install)} in ${plural(install.packages, "package")}`;
  return quotedList(`${answer.name}@${answer.version}`, [
    ...factsOf(answer).map(([name, value]) => `${name}: ${value}`),
    `Bundle: ${gzipped ?? LATE}`,
    `Install: ${installed || LATE}`,
  ]);
}

export const compare = defineTool({
  name: "compare_packages",
  description:
    "Compare packages by downloads, bundle and install size, types, format, licence and advisories.",
  fields: { packages: Type.Array(specField, { minItems: 2, maxItems: MAX_LINES }) },
  async answer(ctx, { packages }) {
    const reading = { period: LAST_YEAR, scale: "linear", trim: false } as const;
    const sizing = { deadline: deadlineIn(SIZES_WAIT_MS) };
    const { lines } = await answerCompare(
      withMemoizedLoads(ctx),
      parseLines(packages.join(",")),
      reading,
      sizing,
    );
    return lines.map(section);
  },
});
