// Packages with their reasons for attention.
import type { VNode } from "preact";
import type { Attention, JudgedPackage } from "../../model/attention/judge.ts";
import { REASON_LABELS, type Reason, type ReasonKind } from "../../model/attention/reasons.ts";
import type { Action } from "../../model/attention/rule.ts";
import { plural } from "../../model/text/format.ts";
import { links, withParams } from "../../model/text/links.ts";
import { listInWords } from "../../model/text/text.ts";
import { MonthlyDownloads } from "./cards.tsx";
import { ExternalLink, Growth, Tag, type Tone } from "./text.tsx";

// More would not fit in an address. A snooze without them covers the items that stand when it is given.
const MOST_LINKED_ITEMS = 20;

const TONES: Partial<Record<ReasonKind, Tone>> = {
  "unexpected-release": "bad",
  advisory: "bad",
  "exposed-version": "bad",
  packaging: "warn",
  "accidental-break": "warn",
  "deprecated-dependency": "warn",
  falling: "warn",
};

export const ReasonTag = ({ kind }: { kind: ReasonKind }): VNode => (
  <Tag tone={TONES[kind]}>{REASON_LABELS[kind]}</Tag>
);

export const ActionLink = ({ action: { label, url } }: { action: Action }): VNode =>
  url.startsWith("/") ? (
    <a href={url} rel="nofollow">
      {label}
    </a>
  ) : (
    <ExternalLink href={url}>{label}</ExternalLink>
  );

/** Shows what stands between backticks as code. */
export const ReasonText = ({ text }: { text: string }): VNode => (
  <>{text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>
);

const kindsInWords = (kinds: readonly ReasonKind[]): string =>
  listInWords(
    kinds.map((kind) => REASON_LABELS[kind].toLowerCase()),
    kinds.length,
  );

/** The verdict in a few tags. Only a package whose every signal was read is called clear. */
export function Verdict({ attention }: { attention: Attention | null }): VNode {
  if (!attention)
    return (
      <p class="tags">
        <Tag>Not checked</Tag>
      </p>
    );
  const { reasons, unchecked, setAside } = attention;
  const snoozed = attention.snoozed.filter(({ kind }) => kind !== "unexpected-release");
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

interface LineProps {
  name: string;
  reason: Reason;
  /** Where to return after a snooze. `null` for a visitor who may not change things. */
  back: string | null;
}

function SnoozeLink({ name, reason: { kind, items }, back }: LineProps): VNode {
  const [version] = items.map(({ id }) => id);
  if (kind === "unexpected-release")
    return (
      <a
        class="muted"
        rel="nofollow"
        href={withParams("/watchlist/mine", { name, version, back })}
        aria-label={`Mark as yours: ${name} ${version}`}
      >
        Mark as yours
      </a>
    );
  const ids = items.length <= MOST_LINKED_ITEMS ? items.map(({ id }) => id).join() : undefined;
  return (
    <a
      class="muted"
      rel="nofollow"
      href={withParams("/watchlist/snooze", { name, kind, items: ids, back })}
      aria-label={`Snooze ${REASON_LABELS[kind]} for ${name}`}
    >
      Snooze
    </a>
  );
}

function ReasonLine(props: LineProps): VNode {
  const { kind, text, action, source, items } = props.reason;
  return (
    <li>
      <span>
        <ReasonTag kind={kind} /> <ReasonText text={text} />
      </span>
      <span class="actions">
        <ActionLink action={action} />
        {source && source.url !== action.url && <ActionLink action={source} />}
        {props.back !== null && <SnoozeLink {...props} />}
      </span>
      {items.some((item) => item.text !== items[0]?.text) && kind !== "missing-metadata" && (
        <details class="more">
          <summary>All {items.length}</summary>
          <ul class="lines">
            {items.map((item) => (
              <li>
                <span>
                  <ReasonText text={item.text} />
                </span>
                <ActionLink action={item.action} />
              </li>
            ))}
          </ul>
        </details>
      )}
    </li>
  );
}

export const AttentionList = ({
  packages,
  start,
  back,
}: Pick<LineProps, "back"> & {
  packages: readonly JudgedPackage[];
  /** The first one's rank, where it continues another list. */
  start?: number;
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
          {each.attention?.context.map(({ text, action }) => (
            <li class="muted">
              <span>{text}</span>
              <ActionLink action={action} />
            </li>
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
      Unchecked, because a source is off, down, not yet read or does not cover it:{" "}
      {listInWords(parts, parts.length)}.
    </p>
  ) : null;
}
