import type { VNode } from "preact";
import { Copyable } from "./controls.tsx";

export interface Embed {
  label: string;
  /** Full addresses. */
  image: string;
  page: string;
}

const inMarkdown = (url: string): string => url.replace(/[()]/g, (mark) => (mark === "(" ? "%28" : "%29"));

const EmbedRow = ({ label, image, page }: Embed): VNode => (
  <>
    <p>{label}</p>
    <Copyable
      label={`the Markdown for ${label}`}
      text={`[![${label}](${inMarkdown(image)})](${inMarkdown(page)})`}
    />
  </>
);

export const Embeds = ({ embeds }: { embeds: readonly Embed[] }): VNode => (
  <details class="embeds">
    <summary>Copy as Markdown</summary>
    {embeds.map((embed) => (
      <EmbedRow {...embed} />
    ))}
  </details>
);
