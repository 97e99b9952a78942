// A package with its reasons for attention.

import type { Static } from "typebox";
import * as Type from "typebox";
import type { JudgedPackage } from "../../model/attention/judge.ts";
import type { Reason } from "../../model/attention/reasons.ts";
import { type Task, taskText } from "../../model/attention/tasks.ts";
import { Count, cardFields, Name, orNull, ReasonKind, Text } from "./schemas.ts";

const MOST_TASKS = 100;

const Action = Type.Object({ label: Text, url: Text });

const Reasons = Type.Array(
  Type.Object({
    kind: ReasonKind,
    text: Text,
    weight: Type.Number(),
    url: Text,
    action: Action,
    items: Type.Array(Type.Object({ id: Text, text: Text, action: Action })),
  }),
);

export const Tasks = Type.Array(
  Type.Object({
    id: Text,
    kind: ReasonKind,
    text: Text,
    reason: Text,
    action: Action,
    packages: Type.Array(Name),
    monthlyDownloads: orNull(Count),
    score: Type.Number(),
  }),
  { description: `The reasons of all packages by what has to be done: the ${MOST_TASKS} most pressing.` },
);

export const toTasks = (tasks: readonly Task[]): Static<typeof Tasks> =>
  tasks.slice(0, MOST_TASKS).map((task) => {
    const { id, kind, reason, action, packages, month, score } = task;
    return { id, kind, text: taskText(task), reason, action, packages, monthlyDownloads: month, score };
  });

export const JudgedAnswer = Type.Object({
  ...cardFields,
  attention: orNull(
    Type.Object({
      score: Type.Number(),
      reasons: Reasons,
      context: Reasons,
      unchecked: Type.Array(ReasonKind, { description: "Signals that could not be read." }),
      snoozed: Reasons,
      setAside: orNull(Type.Enum(["deprecated", "archived", "placeholder", "unpublished", "missing"])),
    }),
  ),
});

export type JudgedAnswer = Static<typeof JudgedAnswer>;

const toReason = ({ kind, text, weight, action, source, items }: Reason): Static<typeof Reasons>[number] => ({
  kind,
  text,
  weight: Math.round(weight * 100) / 100,
  url: (source ?? action).url,
  action,
  items: items.map((item) => ({ id: item.id, text: item.text, action: item.action })),
});

export const toJudgedAnswer = ({ attention, ...card }: JudgedPackage): JudgedAnswer => ({
  ...card,
  attention: attention && {
    score: attention.score,
    reasons: attention.reasons.map(toReason),
    context: attention.context.map(toReason),
    unchecked: attention.unchecked,
    snoozed: attention.snoozed.map(toReason),
    setAside: attention.setAside,
  },
});
