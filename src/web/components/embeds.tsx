import type { VNode } from "preact";
import { Copyable } from "./controls.tsx";

export interface Embed {
  label: string;
  /** Full addresses. */
  image: string;
  page: string;
}

const inMarkdown = (url: string): string => url.replaceAll("(", "%28").replaceAll(")", "%29");

export const Embeds = ({ embeds }: { embeds: readonly Embed[] }): VNode => (
  <details class="embeds">
    <summary>Copy as Markdown</summary>
    {embeds.map(({ label, image, page }) => (
      <>
        <p>{label}</p>
        <Copyable
          label={`the Markdown for ${label}`}
          text={`[![${label}](${inMarkdown(image)})](${inMarkdown(page)})`}
        />
      </>
    ))}
  </details>
);
