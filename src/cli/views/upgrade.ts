// An upgrade held against a project: the lines to look at, and the command to run.
import { foundValue } from "../../model/lookup.ts";
import { atLevel } from "../../model/review/finding.ts";
import { BEHAVIOUR_UNCHECKED } from "../../model/review/review.ts";
import { ADVICE, type Advice } from "../../model/review/upgrade.ts";
import type { Use } from "../../model/review/uses.ts";
import { plural } from "../../model/text/format.ts";
import type { Upgrade, UpgradePlan } from "../../services/review/upgrade.ts";
import { clipped, hangingIndent, wrapped } from "../output/layout.ts";
import { accent, bad, dim, type Line, line, stacked, strong, warn } from "../output/text.ts";
import { bullet, findingView, section, signatures, uncheckedView } from "./review.ts";

const MOST_PLACES_IN_A_PLAN = 5;

const HEADINGS: Record<Advice, Line> = {
  "nothing-found": line("Nothing found"),
  "needs-edits": bad("Needs these edits"),
  wait: warn("Wait"),
};

const placeOf = ({ file, line: at, certain }: Use): Line =>
  line("      ", accent(`${file}:${at}`), !certain && dim(" (by name only)"));

/** Each change once, with every line that it touches. */
function usesView(uses: readonly Use[], width: number): Line[] {
  const groups = new Map<string, [Use, ...Use[]]>();
  for (const use of uses) if (!groups.get(use.text)?.push(use)) groups.set(use.text, [use]);
  const all = [...groups.values()];
  const unseen = (side: "before" | "after", use: Use, index: number): string | null =>
    all.slice(0, index).some(([earlier]) => earlier[side] === use[side]) ? null : use[side];
  return all.flatMap((group, index) => [
    ...bullet(group[0].text, width),
    ...signatures(
      { before: unseen("before", group[0], index), after: unseen("after", group[0], index) },
      width,
    ),
    ...group.map(placeOf),
  ]);
}

export function upgradeView(upgrade: Upgrade, width: number): Line[] {
  const { name, from, to, advice, reason, findings, uses, conflicts, commands, importers } = upgrade;
  if (from === to) return wrapped(`This project already has ${name} ${to}.`, width);
  const guides = foundValue(upgrade.notes)?.notes.filter(({ source }) => source === "guide") ?? [];
  return stacked(
    [
      line(strong(`${name} ${from} → ${to}`), dim(`, imported in ${plural(importers, "file")}`)),
      ...wrapped([HEADINGS[advice], `: ${reason}.`], width),
    ],
    section("Your lines", usesView(uses, width)),
    section(
      "Engines and peers",
      conflicts.flatMap(({ text }) => bullet(text, width)),
    ),
    section(
      "What is risky",
      atLevel(findings, "risk").flatMap((finding) => findingView(finding, width)),
    ),
    section("The whole review", [
      ...bullet(upgrade.verdict.text, width),
      ...guides.flatMap(({ path }) => bullet(`It has a migration guide: ${path}`, width)),
      ...bullet(`To read it: pkgstats diff ${name} ${from} ${to}`, width),
    ]),
    uncheckedView(upgrade.unchecked, width),
    section(
      "To upgrade",
      commands.map((command) => line("  ", command)),
    ),
  );
}

function rowView(
  { name, from, to, reason, uses, commands, advice, typed, importers }: Upgrade,
  width: number,
): Line[] {
  const lines = [...new Map(uses.map((use) => [`${use.file}:${use.line}`, use])).values()];
  const caveat =
    advice === "nothing-found" &&
    (importers === 0 ? "no file imports it" : !typed && "it has no types to compare");
  return [
    ...hangingIndent(
      "  ",
      [strong(`${name} ${from} → ${to}`), " ", dim(reason, caveat && `; ${caveat}`)],
      width,
    ),
    ...lines.slice(0, MOST_PLACES_IN_A_PLAN).map((use) => clipped([placeOf(use), " ", use.text], width)),
    ...(lines.length > MOST_PLACES_IN_A_PLAN
      ? [dim(`      and ${lines.length - MOST_PLACES_IN_A_PLAN} more`)]
      : []),
    ...(advice === "wait" ? [] : commands.map((command) => dim("      ", command))),
  ];
}

export function planView({ upgrades, failures }: UpgradePlan, width: number): Line[] {
  if (upgrades.length + failures.length === 0)
    return wrapped("Every direct dependency from a registry is at its latest version.", width);
  const groups = ADVICE.map((advice) => {
    const group = upgrades.filter((each) => each.advice === advice);
    return section(
      [HEADINGS[advice], ` (${group.length})`],
      group.flatMap((each) => rowView(each, width)),
    );
  });
  return stacked(
    ...groups,
    section(
      warn("Not reviewed"),
      failures.flatMap(({ name, cause }) => bullet(`${name}: ${cause}`, width)),
    ),
    wrapped(
      dim(
        `${BEHAVIOUR_UNCHECKED} For one package's details, and what was not checked: pkgstats upgrade <name>`,
      ),
      width,
    ),
  );
}
