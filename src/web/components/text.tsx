// Small pieces of text that read the same on every page.
import type { ComponentChildren, VNode } from "preact";
import { causeOf, type NotFound } from "../../model/lookup.ts";
import type { Advisory } from "../../model/package/advisory.ts";
import { formatAge, formatCompact, formatCount, formatDate, formatGrowth } from "../../model/text/format.ts";

export type Tone = "plain" | "good" | "warn" | "bad";

export const Tag = ({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): VNode => (
  <span class={`tag ${tone}`}>{children}</span>
);

export const Notice = ({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): VNode => (
  <p class={`notice ${tone}`}>{children}</p>
);

/** The sentence that a page leads with. */
export const Answer = ({ tone = "plain", children }: { tone?: Tone; children: ComponentChildren }): VNode => (
  <p class={`notice answer ${tone}`}>{children}</p>
);

export const Loading = ({ children = "Still loading…" }: { children?: ComponentChildren }): VNode => (
  <p class="empty loading">{children}</p>
);

/** Says in one line why a part is not there. */
export const Absent = ({ lookup, missing }: { lookup: NotFound; missing?: string }): VNode =>
  lookup.status === "pending" ? <Loading /> : <p class="empty">{causeOf(lookup, missing)}</p>;

export const Age = ({ of, now }: { of: string; now: number }): VNode => (
  <time dateTime={of} title={`Published ${formatDate(of)}`}>
    {formatAge(of, now)}
  </time>
);

export const Compact = ({ count }: { count: number }): VNode => (
  <data value={count} title={formatCount(count)}>
    {formatCompact(count)}
  </data>
);

// A change this small is noise, and is not coloured.
const STEADY = 0.02;

export const Growth = ({ ratio }: { ratio: number | null }): VNode | null =>
  ratio === null ? null : (
    <span
      class={ratio >= STEADY ? "growth good" : ratio <= -STEADY ? "growth bad" : "growth"}
      title="The last four weeks against the four before"
    >
      {formatGrowth(ratio)}
    </span>
  );

/** A link to an address that a package or an upstream gave. */
export const ExternalLink = ({ href, children }: { href: string; children: ComponentChildren }): VNode => (
  <a href={href} rel="nofollow ugc noopener">
    {children}
  </a>
);

export const severityTone = ({ severity }: Advisory): Tone =>
  severity === "high" || severity === "critical" ? "bad" : "warn";

export const AdvisoryLine = ({ advisory }: { advisory: Advisory }): VNode => (
  <>
    <Tag tone={severityTone(advisory)}>{advisory.severity}</Tag>{" "}
    {advisory.url ? <ExternalLink href={advisory.url}>{advisory.title}</ExternalLink> : advisory.title}
  </>
);

export const Unknown = ({ children = "unknown" }: { children?: ComponentChildren }): VNode => (
  <span class="muted">{children}</span>
);

/** Markup from the chart module or the README renderer, which escape or sanitise all that they are given. */
export const Markup = ({ html, class: className }: { html: string; class?: string }): VNode => (
  <div class={className} dangerouslySetInnerHTML={{ __html: html }} />
);

/** A part that arrives late. Script replaces it whole, and patches what else has changed around it. */
export const Live = ({
  id,
  class: className,
  children,
}: {
  id: string;
  class?: string;
  children: ComponentChildren;
}): VNode => (
  <div id={id} class={className} data-live>
    {children}
  </div>
);
