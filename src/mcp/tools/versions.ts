import { satisfies } from "../../model/package/versions.ts";
import { toVersionsAnswer, type VersionsAnswer } from "../../services/answers/versions.ts";
import { loadPackage, loadReleases } from "../../services/package/record.ts";
import { quotedList } from "../markdown.ts";
import { defineTool, need, specOf, text } from "../tool.ts";

function versionLine({
  version,
  published,
  tags,
  deprecated,
  changes,
}: VersionsAnswer["versions"][number]): string {
  const marks = [
    published?.slice(0, 10),
    ...tags,
    deprecated && "deprecated",
    ...changes.map((change) => change.text),
  ];
  return [version, ...marks].filter(Boolean).join(", ");
}

export const versions = defineTool({
  name: "list_versions",
  description:
    "List the versions of a package that exist today, highest first, with dates, tags and what changed.",
  fields: { package: text("A package name, with `@` and a range to list only those: `fastify@5`.") },
  async answer(ctx, input) {
    const { name, wanted } = specOf(input.package);
    const record = need(await loadPackage(ctx, name)).value;
    const listed = toVersionsAnswer(record, need(await loadReleases(ctx, record)).value).versions.filter(
      ({ version, tags }) => !wanted || tags.includes(wanted) || satisfies(version, wanted),
    );
    return [
      `The latest version of ${name} is ${record.latest.version}.`,
      quotedList("Versions", listed.map(versionLine)) || "No version matches.",
    ];
  },
});
