// Packages with their reasons for attention, for an account and for the watchlist.
import { REASON_LABELS } from "../../model/attention/reasons.ts";
import { plural } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import type { AccountAnswer } from "../../services/answers/account.ts";
import type { JudgedAnswer } from "../../services/answers/judged.ts";
import { labelled, wrapped } from "../output/layout.ts";
import { type Column, table } from "../output/table.ts";
import { bad, dim, good, type Line, strong, type Text, warn } from "../output/text.ts";
import { asOfNote, cardColumns } from "./cards.ts";
import { bullet } from "./figures.ts";

const MOST_TASKS = 5;
const SCORE_NOTE = "Attention weighs how grave the reasons are by how much a package is used.";
const GRAVE = ["unexpected-release", "advisory", "exposed-version"];

function attentionText({ attention }: JudgedAnswer): Text {
  if (!attention) return dim("not read");
  const { setAside, score, reasons, unchecked, snoozed } = attention;
  if (reasons.length > 0)
    return (reasons.some(({ kind }) => GRAVE.includes(kind)) ? bad : warn)(score.toFixed(1));
  if (setAside) return dim(setAside);
  if (snoozed.length > 0) return dim("snoozed");
  return unchecked.length > 0 ? dim("none seen") : good("none");
}

const ATTENTION: Column<JudgedAnswer> = { title: "Attention", cell: attentionText, align: "right" };

export const judgedTable = (packages: readonly JudgedAnswer[], now: number, width: number): Line[] => [
  ...table<JudgedAnswer>(
    packages,
    {
      columns: cardColumns(now).toSpliced(1, 0, ATTENTION),
      details: ({ attention }, room) =>
        (attention?.reasons.length ? [...attention.reasons, ...attention.context] : []).flatMap(({ text }) =>
          bullet(text, room),
        ),
    },
    width,
  ),
  ...wrapped(asOfNote(packages), width),
  ...wrapped(packages.some(({ attention }) => attention?.reasons.length) && dim(SCORE_NOTE), width),
];

export function taskList(tasks: AccountAnswer["tasks"], width: number): Line[] {
  if (tasks.length === 0) return [];
  return [
    ...wrapped(strong("Do this morning"), width),
    ...labelled(
      tasks
        .slice(0, MOST_TASKS)
        .map(({ text, action }, index) => [
          `${index + 1}.`,
          action.label.startsWith("Bump") ? `${text} (${action.label.slice("Bump ".length)})` : text,
        ]),
      width,
    ),
  ];
}

/** A signal that could not be read is not a clean one. */
export function uncheckedNote(packages: readonly JudgedAnswer[]): Text {
  const kinds = packages.map(({ attention }) => attention?.unchecked ?? []).filter((each) => each.length > 0);
  const labels = [...new Set(kinds.flat())].map((kind) => REASON_LABELS[kind].toLowerCase());
  return (
    kinds.length > 0 &&
    dim(`Unchecked for ${plural(kinds.length, "package")}: ${listInWords(labels, labels.length)}.`)
  );
}
