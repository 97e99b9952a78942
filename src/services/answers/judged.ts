// A package with its reasons for attention.

import type { Static } from "typebox";
import * as Type from "typebox";
import type { JudgedPackage } from "../../model/attention/judge.ts";
import type { Reason } from "../../model/attention/reasons.ts";
import { cardFields, orNull, ReasonKind, Text } from "./schemas.ts";

const Reasons = Type.Array(Type.Object({ kind: ReasonKind, text: Text, weight: Type.Number(), url: Text }));

export const JudgedAnswer = Type.Object({
  ...cardFields,
  attention: orNull(
    Type.Object({
      score: Type.Number(),
      reasons: Reasons,
      unchecked: Type.Array(ReasonKind, { description: "Signals that could not be read." }),
      snoozed: Reasons,
      setAside: orNull(Type.Enum(["deprecated", "archived", "placeholder", "unpublished", "missing"])),
    }),
  ),
});

export type JudgedAnswer = Static<typeof JudgedAnswer>;

const toReason = ({ kind, text, weight, action }: Reason): Static<typeof Reasons>[number] => ({
  kind,
  text,
  weight: Math.round(weight * 100) / 100,
  url: action.url,
});

export const toJudgedAnswer = ({ attention, ...card }: JudgedPackage): JudgedAnswer => ({
  ...card,
  attention: attention && {
    ...attention,
    reasons: attention.reasons.map(toReason),
    snoozed: attention.snoozed.map(toReason),
  },
});
