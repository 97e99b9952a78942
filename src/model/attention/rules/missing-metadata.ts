// A package.json without a description, a licence or a repository.
import { links } from "../../text/links.ts";
import { listInWords } from "../../text/text.ts";
import { defineRule, itemsFrom, sumUpTo } from "../rule.ts";

const WEIGHT = 0.5;

const lacking = (fields: readonly string[]): string =>
  `Its package.json lacks ${listInWords(fields.map((field) => `a ${field}`))}`;

export const missingMetadata = defineRule({
  kind: "missing-metadata",
  label: "Missing metadata",
  read: ({ card: { name }, registry }) =>
    itemsFrom(registry.fields, (fields) =>
      Object.entries(fields)
        .filter(([, present]) => !present)
        .map(([field]) => ({
          id: field,
          text: lacking([field]),
          weight: WEIGHT,
          action: {
            label: "See package.json",
            url: links.package(name, null, { tab: "files", file: "package.json" }),
          },
          task: { id: `metadata ${name}`, title: `Complete the package.json of ${name}` },
        })),
    ),
  weigh: sumUpTo(Number.POSITIVE_INFINITY),
  describe: (items) => lacking(items.map(({ id }) => id)),
});
