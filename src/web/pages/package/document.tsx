// A README or a changelog, with its table of contents.
import type { VNode } from "preact";
import type { Lookup } from "../../../model/lookup.ts";
import type { FileView, Readme } from "../../../services/package/contents.ts";
import { Absent, Markup } from "../../components/text.tsx";

const FEWEST_HEADINGS = 3;
const MOST_HEADINGS = 100;

export function Document({
  document,
  name,
}: {
  document: Lookup<FileView | Readme | null>;
  name: string;
}): VNode {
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
      <div id="readme">
        <Markup class="readme" html={view.html} />
      </div>
    </>
  );
}
