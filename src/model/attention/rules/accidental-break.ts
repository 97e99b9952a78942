// The latest release is a minor or a patch, and broke the API.
import { links } from "../../text/links.ts";
import { defineRule, itemsFrom, NOTHING } from "../rule.ts";

const WEIGHT = 12;

export const accidentalBreak = defineRule({
  kind: "accidental-break",
  label: "Accidental break",
  read({ card: { name }, registry: { version, compatibleWith }, code }) {
    if (compatibleWith === null) return NOTHING;
    return itemsFrom(code?.version === version ? code.breaks : undefined, (breaks) =>
      breaks.map(({ id, text }) => ({
        id: `${version}:${id}`,
        text: `Version ${version} breaks code written for ${compatibleWith}: ${text}`,
        weight: WEIGHT,
        action: { label: "Review it", url: links.diff(name, compatibleWith, version) },
        task: { id: `break ${name}`, title: `Repair what ${name} ${version} broke` },
      })),
    );
  },
});
