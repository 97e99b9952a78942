import type { VNode } from "preact";
import { CHANGE_LABELS, type Change, foldChanges } from "../../../model/attention/changes.ts";
import { formatDate } from "../../../model/text/format.ts";
import type { Account } from "../../../services/account/account.ts";
import { Folded, PackageLinks } from "../../components/agenda.tsx";
import { ReasonText } from "../../components/attention.tsx";
import { Tag, type Tone } from "../../components/text.tsx";

const OPEN_CHANGES = 10;
const TONES: Record<Change["type"], Tone> = {
  new: "warn",
  unchecked: "plain",
  "set-aside": "plain",
  cleared: "good",
  milestone: "good",
  mover: "plain",
};

export function WhatChanged({ account: { changes, pending } }: { account: Account }): VNode {
  const lines = foldChanges(changes?.changes ?? []);
  const lead = lines.length > 0 ? "Since" : pending > 0 ? "Nothing so far since" : "Nothing since";
  return (
    <section>
      <h2>What changed</h2>
      <p class="muted">
        {changes
          ? `${lead} the week of ${formatDate(changes.since)}.`
          : "This fills in next week, from a snapshot taken now. Watch the account to have one taken every week."}
      </p>
      {lines.length > 0 && (
        <Folded all={lines} open={OPEN_CHANGES}>
          {(some) => (
            <ul class="lines">
              {some.map(({ type, names, text }) => (
                <li>
                  <Tag tone={TONES[type]}>{CHANGE_LABELS[type]}</Tag> <PackageLinks names={names} />:{" "}
                  <ReasonText text={text} />
                </li>
              ))}
            </ul>
          )}
        </Folded>
      )}
    </section>
  );
}
