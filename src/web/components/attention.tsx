// Packages with their reasons for attention.
import type { VNode } from "preact";
import type { Attention, JudgedPackage } from "../../model/attention/judge.ts";
import { REASON_LABELS, type Reason, type ReasonKind } from "../../model/attention/reasons.ts";
import { plural } from "../../model/text/format.ts";
import { links, withParams } from "../../model/text/links.ts";
import { listInWords } from "../../model/text/text.ts";
import { MonthlyDownloads } from "./cards.tsx";
import { Growth, Outside, Tag, type Tone } from "./text.tsx";

const TONES: Partial<Record<ReasonKind, Tone>> = {
  advisory: "bad",
  "deprecated-dependency": "warn",
  falling: "warn",
};

const ReasonTag = ({ kind }: { kind: ReasonKind }): VNode => (
  <Tag tone={TONES[kind]}>{REASON_LABELS[kind]}</Tag>
);

const kindsInWords = (kinds: readonly ReasonKind[]): string =>
  listInWords(
    kinds.map((kind) => REASON_LABELS[kind].toLowerCase()),
    7,
  );

/** The verdict in a few tags. Only a package whose every signal was read is called clear. */
export function Verdict({ attention }: { attention: Attention | null }): VNode {
  if (!attention)
    return (
      <p class="tags">
        <Tag>Not checked</Tag>
      </p>
    );
  const { reasons, unchecked, snoozed, setAside } = attention;
  return (
    <p class="tags">
      {setAside && <Tag>Set aside: {setAside}</Tag>}
      {reasons.map(({ kind }) => (
        <ReasonTag kind={kind} />
      ))}
      {snoozed.length > 0 && <Tag>{snoozed.length} snoozed</Tag>}
      {unchecked.length > 0 && <small>Unchecked: {kindsInWords(unchecked)}</small>}
      {!setAside && reasons.length + unchecked.length + snoozed.length === 0 && (
        <Tag tone="good">All clear</Tag>
      )}
    </p>
  );
}

function ReasonLine({ name, reason, back }: { name: string; reason: Reason; back: string }): VNode {
  const { kind, text, action } = reason;
  return (
    <li>
      <span>
        <ReasonTag kind={kind} /> {text}
      </span>
      <span class="actions">
        {action.url.startsWith("/") ? (
          <a href={action.url}>{action.label}</a>
        ) : (
          <Outside href={action.url}>{action.label}</Outside>
        )}
        <a
          class="muted"
          rel="nofollow"
          href={withParams("/watchlist/snooze", { name, kind, back })}
          aria-label={`Snooze ${REASON_LABELS[kind]} for ${name}`}
        >
          Snooze
        </a>
      </span>
    </li>
  );
}

export const AttentionList = ({
  packages,
  start,
  back,
}: {
  packages: readonly JudgedPackage[];
  /** The first one's rank, where it continues another list. */
  start?: number;
  back: string;
}): VNode => (
  <ol class="attention" start={start}>
    {packages.map((each) => (
      <li>
        <p>
          <a href={links.package(each.name)}>{each.name}</a> <MonthlyDownloads card={each} />{" "}
          <Growth ratio={each.growth} />
        </p>
        <ul>
          {each.attention?.reasons.map((reason) => (
            <ReasonLine name={each.name} reason={reason} back={back} />
          ))}
        </ul>
      </li>
    ))}
  </ol>
);

/** What the verdicts leave out, or nothing when every signal was read. */
export function UncheckedNote({ packages }: { packages: readonly JudgedPackage[] }): VNode | null {
  const counts = new Map<ReasonKind, number>();
  for (const { attention } of packages) {
    for (const kind of attention?.unchecked ?? []) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  const unread = packages.filter(({ attention }) => !attention).length;
  const parts = [...counts].map(([kind, count]) => `${kindsInWords([kind])} for ${plural(count, "package")}`);
  if (unread > 0) parts.unshift(`everything for ${plural(unread, "package")}`);
  return parts.length > 0 ? (
    <p class="muted">
      Unchecked, because a source is off, down or does not cover it: {listInWords(parts, 8)}.
    </p>
  ) : null;
}
