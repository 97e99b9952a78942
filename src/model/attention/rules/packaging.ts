// The latest release cannot be loaded, or its types are wrong.
import { links } from "../../text/links.ts";
import { defineRule, itemsFrom } from "../rule.ts";

const WEIGHTS = { load: 15, types: 5 };

export const packaging = defineRule({
  kind: "packaging",
  label: "Packaging",
  read: ({ card: { name }, registry, code }) =>
    itemsFrom(code?.version === registry.version ? code.packaging : undefined, (faults) =>
      faults.map(({ id, affects, text, fix }) => ({
        id,
        text: fix ? `${text} ${fix}` : text,
        weight: WEIGHTS[affects],
        action: { label: "See the finding", url: links.package(name, registry.version, { tab: "checks" }) },
        task: { id: `packaging ${name}`, title: `Fix the packaging of ${name}` },
      })),
    ),
});
