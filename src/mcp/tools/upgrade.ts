import type { Use } from "../../model/review/uses.ts";
import { toUpgradeAnswer } from "../../services/answers/upgrade.ts";
import { loadUpgrade } from "../../services/review/upgrade.ts";
import { notChecked, quotedList } from "../markdown.ts";
import { defineTool, need, specOf, type Tool, text } from "../tool.ts";
import { type OpenProject, pathField } from "./project.ts";
import { findingBlocks, withSignatures } from "./review.ts";

const useLine = (use: Use): string =>
  `${use.file}:${use.line}${use.certain ? "" : " (matched by name only)"}: ${withSignatures(use)}`;

export const upgrade = (open: OpenProject): Tool =>
  defineTool({
    name: "plan_upgrade",
    description:
      "Hold the review of an upgrade against a project's own source: each file and line that uses something removed or changed, and the command to run. It changes no file.",
    fields: {
      package: text("A dependency, with `@` and the version to go to. By default the latest."),
      path: pathField,
    },
    async answer(_ctx, { package: typed, path = "." }) {
      const spec = specOf(typed);
      const lookup = await open(path, (ctx, onDisk) => loadUpgrade(ctx, onDisk, spec, path));
      const answer = toUpgradeAnswer(need(lookup).value);
      return [
        `# Upgrading ${answer.name} ${answer.from} to ${answer.to}`,
        `For this project: ${answer.reason}`,
        `For anyone: ${answer.verdict}`,
        notChecked(answer.unchecked),
        quotedList("Lines to edit", answer.uses.map(useLine)),
        quotedList(
          "Conflicts",
          answer.conflicts.map((each) => each.text),
        ),
        ...findingBlocks(answer, ["risk"]),
        quotedList("To upgrade, run", answer.commands),
      ];
    },
  });
