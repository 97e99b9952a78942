import { loadReadmeSource } from "../../services/package/readme-source.ts";
import { loadVersion } from "../../services/package/record.ts";
import { quoted } from "../markdown.ts";
import { defineTool, NoAnswer, need, specField, specOf } from "../tool.ts";

export const readme = defineTool({
  name: "get_readme",
  description: "Read the README that an exact version ships.",
  fields: { package: specField },
  async answer(ctx, input) {
    const version = need(await loadVersion(ctx, specOf(input.package))).value;
    const source = need(await loadReadmeSource(ctx, version)).value;
    if (source.status === "refused") throw new NoAnswer(source.reason);
    return [
      `# README of ${version.record.name}@${version.manifest.version}`,
      source.result?.trim() ? quoted(source.result) : "It has none.",
    ];
  },
});
