// Sanitised HTML that goes from the store into a reply without passing through the page's text.
import type { VNode } from "preact";
import { render } from "preact-render-to-string";
import type { Deflated } from "../../runtime/deflated.ts";
import { Markup } from "./text.tsx";

// Nothing else on a page can read so: text has its "<" escaped, and the sanitiser drops comments.
const PLACE = "<!--stored-->";

interface Rendering {
  stored: Deflated[];
}

export function StoredMarkup(props: { html: Deflated; class: string }, { stored }: Rendering): VNode {
  stored.push(props.html);
  return <Markup class={props.class} html={PLACE} />;
}

/** The document's text, with what each `StoredMarkup` holds in its place. */
export function renderDocument(root: VNode): (string | Deflated)[] {
  const stored: Deflated[] = [];
  const text = `<!doctype html>${render(root, { stored } satisfies Rendering)}`;
  if (stored.length === 0) return [text];
  return text.split(PLACE).flatMap((piece, index) => (stored[index] ? [piece, stored[index]] : piece));
}
