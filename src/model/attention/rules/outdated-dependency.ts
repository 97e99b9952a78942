// A direct dependency that is a major version behind.
import { links } from "../../text/links.ts";
import { listInWords } from "../../text/text.ts";
import { defineRule, type Item, itemsFrom, sumUpTo } from "../rule.ts";

const WEIGHT = { each: 1, most: 3 };

export const outdatedDependency = defineRule<"outdated-dependency", Item & { step: string }>({
  kind: "outdated-dependency",
  label: "Outdated dependency",
  read: ({ registry }) =>
    itemsFrom(registry.dependencies, (all) =>
      all
        .filter(({ lag }) => lag === "major")
        .map(({ package: name, version, latest }) => {
          const step = `${name} (${version} → ${latest})`;
          return {
            id: `${name}`,
            step,
            text: `A major version behind on ${step}`,
            weight: WEIGHT.each,
            action: { label: `Bump ${name} to ${latest}`, url: links.diff(`${name}`, version, latest) },
            task: { id: `bump ${name}`, title: `Bump ${name}`, to: `${latest}`, shared: "clears" },
          };
        }),
    ),
  weigh: sumUpTo(WEIGHT.most),
  describe: (items) =>
    `A major version behind on ${listInWords(
      items.map(({ step }) => step),
      2,
    )}`,
});
