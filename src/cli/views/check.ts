import { CAPABILITY_KINDS, CAPABILITY_WORDS } from "../../model/checks/capabilities.ts";
import { NOT_VERIFIED, publisherText } from "../../model/checks/provenance.ts";
import { uncheckedText } from "../../model/checks/verdict.ts";
import { plural } from "../../model/text/format.ts";
import type { ChecksAnswer } from "../../services/answers/checks.ts";
import { hangingIndent, labelled, wrapped } from "../output/layout.ts";
import { accent, bad, dim, type Line, line, stacked, strong, type Text, warn } from "../output/text.ts";
import { bullet } from "./figures.ts";

const PLACES_SHOWN = 3;
const TONES = { danger: bad, caution: warn, note: line, error: bad, warning: warn, suggestion: dim };

function capabilityLines({ capabilities }: ChecksAnswer, width: number): Line[] {
  return CAPABILITY_KINDS.flatMap((kind) => {
    const places = capabilities.filter((found) => found.kind === kind);
    const rest = places.length - PLACES_SHOWN;
    const texts: Text[] = places
      .slice(0, PLACES_SHOWN)
      .map(({ file, line: at, evidence, auxiliary }) => [
        accent(at ? `${file}:${at}` : file),
        ` ${evidence}`,
        auxiliary && dim(" (test or tooling)"),
      ]);
    if (rest > 0) texts.push(dim(`and ${plural(rest, "more place")}`));
    return texts.length > 0
      ? [
          ...bullet(`It ${CAPABILITY_WORDS[kind]}`, width),
          ...texts.flatMap((text) => hangingIndent("  ", text, width)),
        ]
      : [];
  });
}

const packagingLines = ({ packaging }: ChecksAnswer, width: number): Line[] =>
  packaging.flatMap(({ level, text, affects, fix }) => [
    ...bullet([TONES[level](`${level}: `), text], width),
    ...(level === "suggestion"
      ? []
      : [
          [dim("Affects: "), affects],
          [dim("Fix: "), fix],
        ].flatMap((detail) => hangingIndent("  ", detail, width))),
  ]);

export function checkView(answer: ChecksAnswer, width: number): Line[] {
  const { name, version, verdict, provenance, unchecked } = answer;
  const nothing = dim(unchecked.length > 0 ? "Nothing found in what was read." : "Nothing found.");
  const section = (title: string, lines: Line[]): Line[] => [
    strong(title),
    ...(lines.length > 0 ? lines : wrapped(nothing, width)),
  ];
  return stacked(
    [
      [strong(name), " ", accent(version)],
      verdict.points.map(({ level, text }) => [TONES[level](text), " "]),
      dim(uncheckedText(verdict.unchecked)),
    ].flatMap((text) => wrapped(text, width)),
    section("Capabilities", capabilityLines(answer, width)),
    section("Packaging", packagingLines(answer, width)),
    labelled(
      [
        ["Published by", publisherText(answer) ?? dim("unknown")],
        ["Built from", provenance?.repository],
        ["Commit", provenance?.commit],
        ["Workflow", provenance?.workflow],
        ["Provenance", provenance && dim(NOT_VERIFIED)],
      ],
      width,
    ),
    unchecked.length > 0 &&
      section(
        "Not checked",
        unchecked.flatMap((text) => bullet(text, width)),
      ),
  );
}
