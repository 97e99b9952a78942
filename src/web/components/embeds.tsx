import type { VNode } from "preact";
import { Copyable } from "./controls.tsx";
import { stencil } from "./stencil.ts";

export interface Embed {
  label: string;
  /** Full addresses. */
  image: string;
  page: string;
}

const inMarkdown = (url: string): string => url.replace(/[()]/g, (mark) => (mark === "(" ? "%28" : "%29"));

const EmbedRow = stencil<Embed>(({ label, image, page }) => (
  <>
    <p>{label}</p>
    <Copyable label={`the Markdown for ${label}`} text={`[![${label}](${image})](${page})`} />
  </>
));

export const Embeds = ({ embeds }: { embeds: readonly Embed[] }): VNode => (
  <details class="embeds">
    <summary>Copy as Markdown</summary>
    {embeds.map(({ label, image, page }) =>
      EmbedRow({ label, image: inMarkdown(image), page: inMarkdown(page) }),
    )}
  </details>
);
