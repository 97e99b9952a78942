import * as Type from "typebox";
import { parsePackageName } from "../../model/package/names.ts";
import { FINDING_LEVELS } from "../../model/review/finding.ts";
import { plural } from "../../model/text/format.ts";
import { plainLine } from "../../model/text/text.ts";
import { type FindingAnswer, type ReviewAnswer, toReviewAnswer } from "../../services/answers/review.ts";
import { loadReview } from "../../services/review/review.ts";
import { type Block, notChecked, quotedList } from "../markdown.ts";
import { defineTool, need, specOf, text } from "../tool.ts";

const TITLES = { breaking: "What breaks", risk: "What is risky", note: "Also changed" };

export const withSignatures = ({
  text: said,
  before,
  after,
}: Pick<FindingAnswer, "text" | "before" | "after">): string =>
  [said, before && `  Before: ${plainLine(before)}`, after && `  After: ${plainLine(after)}`]
    .filter(Boolean)
    .join("\n");

export const findingBlocks = (
  { findings }: ReviewAnswer,
  levels: readonly FindingAnswer["level"][],
): Block[] =>
  levels.map((level) =>
    quotedList(
      TITLES[level],
      findings
        .filter((each) => each.level === level)
        .map((each) => (level === "note" ? each.text : withSignatures(each))),
    ),
  );

export const review = defineTool({
  name: "review_version_change",
  description:
    "Review a change from one version of a package to another: what breaks, judged by the type checker, and what is risky. It never says that a change is safe.",
  fields: {
    name: text("A package name."),
    from: text("The version, tag or range that is installed."),
    to: Type.Optional(text("By default the latest.")),
  },
  async answer(ctx, input) {
    const name = parsePackageName(input.name);
    const wanted = (version: string): string | null => specOf(`${name}@${version}`).wanted;
    const lookup = await loadReview(ctx, name, wanted(input.from), input.to ? wanted(input.to) : null);
    const answer = toReviewAnswer(need(lookup).value);
    const guides = [...new Set(answer.notes.flatMap(({ path, url }) => path ?? url ?? []))];
    return [
      `# ${name} ${answer.from} to ${answer.to}`,
      `Verdict: ${answer.verdict}`,
      answer.files.length > 0 && `${plural(answer.files.length, "file differs", "files differ")}.`,
      notChecked(answer.unchecked),
      ...findingBlocks(answer, FINDING_LEVELS),
      quotedList("Where its release notes are", guides),
    ];
  },
});
