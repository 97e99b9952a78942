// A direct dependency whose author has deprecated it.
import { links } from "../../text/links.ts";
import { listInWords } from "../../text/text.ts";
import { defineRule, itemsFrom, sumUpTo } from "../rule.ts";

const WEIGHT = { each: 4, most: 8 };

export const deprecatedDependency = defineRule({
  kind: "deprecated-dependency",
  label: "Deprecated dependency",
  read: ({ card, registry }) =>
    itemsFrom(registry.dependencies, (all) =>
      all
        .filter(({ deprecated }) => deprecated)
        .map(({ package: name, lag }) => ({
          id: `${name}`,
          text: `Depends on ${name}, which is deprecated`,
          weight: WEIGHT.each,
          action: {
            label: "See what to use instead",
            url: links.package(card.name, null, { tab: "dependencies" }),
          },
          task: {
            id: `replace ${name}`,
            title: lag ? `Bump or replace ${name}` : `Replace ${name}`,
            shared: "clears" as const,
          },
        })),
    ),
  weigh: sumUpTo(WEIGHT.most),
  describe: (items) => `Depends on ${listInWords(items.map(({ id }) => id))}, which are deprecated`,
});
