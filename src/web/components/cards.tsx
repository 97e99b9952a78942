import type { ComponentChildren, VNode } from "preact";
import { renderSparkline } from "../../charts/sparkline.ts";
import { rollingWeek } from "../../model/downloads/rolling-week.ts";
import { asOfText, type Card, type CountState } from "../../model/search/summary.ts";
import { links } from "../../model/text/links.ts";
import { Age, Compact, Growth, Markup, Tag, Unknown } from "./text.tsx";

const NO_COUNTS: Record<CountState, string> = {
  counted: "",
  pending: "no counts fetched yet",
  uncounted: "not counted yet",
  unavailable: "downloads unavailable",
  off: "no download counts",
};

export function MonthlyDownloads({ card }: { card: Pick<Card, "downloads" | "counts"> }): VNode {
  const month = card.downloads?.month ?? null;
  if (month === null) return <Unknown>{NO_COUNTS[card.counts]}</Unknown>;
  const asOf = asOfText(card.downloads);
  return (
    <span>
      <strong>
        <Compact count={month} />
      </strong>{" "}
      a month
      {asOf && <small class="muted"> {asOf}</small>}
    </span>
  );
}

export const Sparkline = ({ counts }: { counts: Card["sparkline"] }): VNode | null =>
  counts && <Markup class="spark" html={renderSparkline(rollingWeek(counts))} />;

interface CardProps {
  card: Card;
  now: number;
  /** Goes above the figures. */
  children?: ComponentChildren;
}

export const PackageCard = ({ card, now, children }: CardProps): VNode => (
  <li class="card">
    <p class="card-name">
      <a href={links.package(card.name)}>{card.name}</a> <span class="version">{card.version}</span>{" "}
      {card.deprecated && <Tag tone="bad">deprecated</Tag>}
    </p>
    <p class="card-text">{card.description}</p>
    {children}
    <div class="card-foot">
      <p>
        <MonthlyDownloads card={card} /> <Growth ratio={card.growth} />
        {card.published && (
          <small>
            <Age of={card.published} now={now} />
          </small>
        )}
      </p>
      <Sparkline counts={card.sparkline} />
    </div>
  </li>
);

interface CardsProps<T> {
  cards: readonly T[];
  now: number;
  extra?: (card: T) => ComponentChildren;
}

export const Cards = <T extends Card>({ cards, now, extra }: CardsProps<T>): VNode => (
  <ul class="cards">
    {cards.map((card) => (
      <PackageCard card={card} now={now}>
        {extra?.(card)}
      </PackageCard>
    ))}
  </ul>
);

export const cardsLoading = (cards: readonly Card[]): "detail" | false =>
  cards.some(({ counts }) => counts === "pending") && "detail";
