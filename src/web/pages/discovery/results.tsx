// A search's results, as a list to scan, with tick boxes that lead to a comparison.
import type { ComponentChildren, VNode } from "preact";
import { formatBytes } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { DetailedCard } from "../../../services/discovery/cards.ts";
import { MonthlyDownloads, Sparkline } from "../../components/cards.tsx";
import { Age, Growth, Tag } from "../../components/text.tsx";

export const COMPARE_PICKED = "/search/compare";
export const PICK_FIELD = "pick";

const TYPES = { bundled: "Types included", "definitely-typed": "Types in @types", none: "No types" };

interface Props {
  results: readonly DetailedCard[];
  /** The name of a result that is a lookalike. */
  lookalike: string | undefined;
  now: number;
}

function Result({ result, lookalike, now }: Omit<Props, "results"> & { result: DetailedCard }): VNode {
  const { name, version, description, deprecated, types, licenses, unpackedSize, published } = result;
  const facts = [
    types && TYPES[types],
    licenses.join(", "),
    unpackedSize !== null && `${formatBytes(unpackedSize)} unpacked`,
    published && <Age of={published} now={now} />,
  ].filter(Boolean);
  return (
    <li>
      <input type="checkbox" name={PICK_FIELD} value={name} aria-label={`Compare ${name}`} />
      <div>
        <p class="card-name">
          <a href={links.package(name)}>{name}</a> <span class="version">{version}</span>{" "}
          {deprecated && <Tag tone="bad">deprecated</Tag>}{" "}
          {name === lookalike && <Tag tone="warn">lookalike</Tag>}
        </p>
        <p class="card-text">{description}</p>
        {facts.length > 0 && (
          <p class="muted">
            <small>{facts.flatMap((fact, at) => (at > 0 ? [" · ", fact] : [fact]))}</small>
          </p>
        )}
      </div>
      <div class="card-foot">
        <p>
          <MonthlyDownloads card={result} /> <Growth ratio={result.growth} />
        </p>
        <Sparkline counts={result.sparkline} />
      </div>
    </li>
  );
}

export const Results = ({ results, ...rest }: Props): VNode | null =>
  results.length === 0 ? null : (
    <ul class="results">
      {results.map((result) => (
        <Result result={result} {...rest} />
      ))}
    </ul>
  );

/** Around the lists whose boxes it sends. */
export const PickForm = ({ children }: { children: ComponentChildren }): VNode => (
  <form action={COMPARE_PICKED} class="picks">
    {children}
    <button type="submit">Compare the ticked</button>
  </form>
);
