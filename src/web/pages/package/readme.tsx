// The overview: how to install it, its facts and downloads, and its README or changelog.
import type { VNode } from "preact";
import { type Found, foundValue, type Lookup } from "../../../model/lookup.ts";
import type { FileView, Readme } from "../../../services/package/contents.ts";
import type { Overview } from "../../../services/package/overview.ts";
import { type Embed, Embeds } from "../../components/embeds.tsx";
import { DownloadFiguresPanel } from "../../components/figures.tsx";
import { Absent, Live, Markup } from "../../components/text.tsx";
import { FactList, KeyFacts } from "./facts.tsx";
import { Install } from "./install.tsx";

const FEWEST_HEADINGS = 3;
const MOST_HEADINGS = 100;

function Document({ document, name }: { document: Lookup<FileView | Readme | null>; name: string }): VNode {
  if (document.status !== "found") return <Absent lookup={document} />;
  const view = document.value;
  if (view?.status === "refused") return <p class="empty">{view.reason}</p>;
  if (view?.status !== "rendered") return <p class="empty">This version has no {name}.</p>;
  const top = view.headings.filter(({ level, text }) => level <= 4 && text).slice(0, MOST_HEADINGS);
  return (
    <>
      {top.length >= FEWEST_HEADINGS && (
        <details class="contents">
          <summary>Contents</summary>
          <nav aria-label="Contents">
            {top.map(({ id, text, level }) => (
              <a href={`#${encodeURIComponent(id)}`} class={`level-${level}`}>
                {text}
              </a>
            ))}
          </nav>
        </details>
      )}
      <Markup class="readme" html={view.html} />
    </>
  );
}

interface Props {
  overview: Found<Overview>;
  document: Lookup<FileView | Readme | null>;
  name: "README" | "changelog";
  embeds: readonly Embed[];
  now: number;
}

export function DocumentTab({ overview, document, name, embeds, now }: Props): VNode {
  const { record, manifest, summary, series } = overview.value;
  const isLatest = manifest.version === record.latest.version;
  return (
    <div class="columns">
      <div>
        <Install target={isLatest ? record.name : `${record.name}@${manifest.version}`} />
        <KeyFacts overview={overview.value} />
      </div>
      <section class="side" aria-label="Downloads and links">
        <Live id="figures" class="panel">
          <DownloadFiguresPanel
            label={record.name}
            downloads={summary.downloads}
            growth={summary.growth}
            series={foundValue(series)}
          />
          {series.status !== "found" && <Absent lookup={series} />}
        </Live>
        <FactList overview={overview} now={now} />
        <Embeds embeds={embeds} />
      </section>
      <Live id="document">
        <Document document={document} name={name} />
      </Live>
    </div>
  );
}
