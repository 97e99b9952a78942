// Fills in the parts of a page that were still loading when it was sent.

const FIRST_WAIT_MS = 400;
const LONGEST_WAIT_MS = 4000;
const MOST_FAILURES = 5;

export const parsePage = (html: string): Document => new DOMParser().parseFromString(html, "text/html");

/** What each region held when it came from the server, before the reader opened or hovered anything. */
const asSent = new WeakMap<Element, string>();

export function swapRegions(fresh: Document): void {
  for (const region of document.querySelectorAll("[data-live]")) {
    const next = fresh.getElementById(region.id);
    if (!next) {
      // It has become another page altogether.
      location.reload();
      return;
    }
    const html = next.innerHTML;
    if (html === (asSent.get(region) ?? region.innerHTML)) continue;
    const focusable = (): HTMLElement[] => [
      ...region.querySelectorAll<HTMLElement>("a, button, summary, [tabindex]"),
    ];
    const focused = focusable().indexOf(document.activeElement as HTMLElement);
    region.replaceChildren(...next.childNodes);
    asSent.set(region, html);
    focusable()[focused]?.focus({ preventScroll: true });
  }
}

export async function fillInWhileLoading(): Promise<void> {
  const main = document.querySelector("main");
  let failures = 0;
  for (
    let wait = FIRST_WAIT_MS;
    main?.dataset.loading && failures < MOST_FAILURES;
    wait = Math.min(wait * 1.5, LONGEST_WAIT_MS)
  ) {
    await new Promise((resolve) => setTimeout(resolve, wait));
    if (document.hidden) continue;
    const response = await fetch(main.dataset.loading).catch(() => null);
    if (!response || response.status === 429) {
      failures++;
      continue;
    }
    const fresh = parsePage(await response.text());
    swapRegions(fresh);
    const next = fresh.querySelector("main")?.dataset.loading;
    if (next) main.dataset.loading = next;
    else delete main.dataset.loading;
  }
}
