// Fills in the parts of a page that were still loading when it was sent.

import { keepingAnchor, keepingState } from "./reader-state.ts";

const FIRST_WAIT_MS = 400;
const LONGEST_WAIT_MS = 4000;
const MOST_FAILURES = 5;

export const parsePage = (html: string): Document => new DOMParser().parseFromString(html, "text/html");

const main = document.querySelector("main");

/** The content as it last came from the server, before the reader or any script changed it. */
let asSent = main?.cloneNode(true) as Element;

const outline = (node: Node): string =>
  [...node.childNodes].map((child) => child.nodeName + ((child as Element).id ?? "")).join();

function patchAttributes(shown: Element, before: Element, after: Element): void {
  for (const name of new Set([...before.getAttributeNames(), ...after.getAttributeNames()])) {
    const value = after.getAttribute(name);
    if (value === before.getAttribute(name)) continue;
    if (value === null) shown.removeAttribute(name);
    else shown.setAttribute(name, value);
  }
}

/** Changes in `shown` only what the server changed, so controls and captions keep up with the late parts. */
function patch(shown: Node, before: Node, after: Node): void {
  if (before.isEqualNode(after)) return;
  if (!(shown instanceof Element)) {
    shown.nodeValue = after.nodeValue;
    return;
  }
  // Such as a random list, which differs on every request.
  if (shown.matches("[data-static]")) return;
  patchAttributes(shown, before as Element, after as Element);
  const shape = outline(after);
  if (shown.matches("[data-live]") || outline(shown) !== shape || outline(before) !== shape)
    keepingState(shown, () => shown.replaceChildren(...after.cloneNode(true).childNodes));
  else
    for (const [index, child] of shown.childNodes.entries())
      patch(child, before.childNodes[index] as Node, after.childNodes[index] as Node);
}

export function updatePage(fresh: Document): void {
  const next = fresh.querySelector("main");
  if (
    !main ||
    !next ||
    [...main.querySelectorAll("[data-live]")].some(({ id }) => !fresh.getElementById(id))
  ) {
    // It has become another page altogether.
    location.reload();
    return;
  }
  keepingAnchor(() => patch(main, asSent, next));
  asSent = next;
}

let isFilling = false;

export async function fillInWhileLoading(): Promise<void> {
  if (isFilling) return;
  isFilling = true;
  let failures = 0;
  for (
    let wait = FIRST_WAIT_MS;
    main?.dataset.loading && failures < MOST_FAILURES;
    wait = Math.min(wait * 1.5, LONGEST_WAIT_MS)
  ) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    if (document.hidden || !main.dataset.loading) continue;
    const response = await fetch(main.dataset.loading).catch(() => null);
    const html = response?.status !== 429 && (await response?.text().catch(() => null));
    if (html) updatePage(parsePage(html));
    else failures++;
  }
  isFilling = false;
}
