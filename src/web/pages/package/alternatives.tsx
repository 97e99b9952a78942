// On a package's overview: others that do its job, and one click to compare them.
import type { VNode } from "preact";
import { links } from "../../../model/text/links.ts";
import type { Alternatives } from "../../../services/discovery/alternatives.ts";
import { MonthlyDownloads } from "../../components/cards.tsx";
import { ExternalLink, Tag } from "../../components/text.tsx";

export function AlternativesPanel({
  name,
  alternatives,
}: {
  name: string;
  alternatives: Alternatives;
}): VNode | null {
  const { job, results, replacement } = alternatives;
  if (results.length === 0 && !replacement) return null;
  return (
    <section id="alternatives" aria-label="Alternatives">
      <div class="heading">
        <h2>Alternatives</h2>
        {results.length > 0 && (
          <a class="button" rel="nofollow" href={links.compare([name, ...results.map((each) => each.name)])}>
            Compare them
          </a>
        )}
      </div>
      {results.length > 0 && (
        <p class="muted">
          <small>{job ? `The same job: ${job}.` : "By what they say that they do."}</small>
        </p>
      )}
      <ul class="lines">
        {results.map((each) => (
          <li>
            <a href={links.package(each.name)}>{each.name}</a>{" "}
            {each.source === "e18e" && <Tag tone="good">e18e pick</Tag>}{" "}
            {each.downloads && <MonthlyDownloads card={{ downloads: each.downloads, counts: "counted" }} />}
            <span class="card-text muted">{each.description}</span>
          </li>
        ))}
        {replacement && !results.some(({ source }) => source === "e18e") && (
          <li>
            <Tag tone="good">e18e</Tag> {replacement.text}{" "}
            {replacement.url && <ExternalLink href={replacement.url}>How to replace it</ExternalLink>}
          </li>
        )}
      </ul>
    </section>
  );
}
