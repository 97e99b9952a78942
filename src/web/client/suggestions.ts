// Makes the search box a combobox of suggestions.

import { asOfText } from "../../model/search/summary.ts";
import { formatCompact, plural } from "../../model/text/format.ts";
import { links } from "../../model/text/links.ts";
import type { Suggestions } from "../../services/discovery/suggest.ts";

// Screen readers are told once, when the typing pauses.
const ANNOUNCE_AFTER_MS = 500;

function element(
  tag: string,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElement {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

type Row = [href: string, title: string, text: string | null, figure?: string];

/** The version that was typed stays with the package that it was typed after. */
function rowsOf({ results, wanted, account }: Suggestions): Row[] {
  const rows = results.map(({ name, description, downloads }, index): Row => {
    const version = index === 0 ? wanted : null;
    const month = downloads?.month;
    return [
      links.package(name, version),
      version ? `${name}@${version}` : name,
      description,
      typeof month === "number" ? `${formatCompact(month)} a month ${asOfText(downloads) ?? ""}` : "",
    ];
  });
  return account ? [[links.account(account), `@${account}`, "This account's packages"], ...rows] : rows;
}

const optionFor = ([href, title, text, figure = ""]: Row, index: number): HTMLElement =>
  element(
    "li",
    { role: "option", id: `suggestion-${index}`, "aria-selected": "false", "data-href": href },
    element("strong", {}, title),
    element("span", {}, text ?? ""),
    element("small", {}, figure.trim()),
  );

export function enableSuggestions(box: HTMLInputElement): void {
  const status = document.querySelector("#search-status");
  const list = element("ul", { role: "listbox", id: "suggestions", "aria-label": "Suggestions", hidden: "" });
  box.form?.append(list);
  box.role = "combobox";
  box.ariaAutoComplete = "list";
  box.setAttribute("aria-controls", list.id);
  let options: HTMLElement[] = [];
  let active = -1;
  let request: AbortController | undefined;
  let announcement: ReturnType<typeof setTimeout> | undefined;

  function activate(index: number): void {
    active = index;
    for (const [each, option] of options.entries()) option.ariaSelected = String(each === index);
    if (options[index]) box.setAttribute("aria-activedescendant", options[index].id);
    else box.removeAttribute("aria-activedescendant");
    options[index]?.scrollIntoView({ block: "nearest" });
  }

  function show(open: boolean): void {
    list.hidden = !open;
    box.ariaExpanded = String(open);
    activate(-1);
  }

  function cancel(): void {
    request?.abort();
    clearTimeout(announcement);
  }

  async function suggest(): Promise<void> {
    cancel();
    activate(-1);
    status?.replaceChildren();
    const own = new AbortController();
    request = own;
    const q = box.value.trim();
    const response = q ? await fetch(links.api("suggest", undefined, { q }), own).catch(() => null) : null;
    const answer: Suggestions | null = response?.ok ? await response.json().catch(() => null) : null;
    // A late reply never wins.
    if (own.signal.aborted) return;
    options = answer ? rowsOf(answer).map(optionFor) : [];
    list.replaceChildren(...options);
    show(options.length > 0);
    if (answer)
      announcement = setTimeout(
        () => status?.append(plural(options.length, "suggestion")),
        ANNOUNCE_AFTER_MS,
      );
  }

  function close(): void {
    cancel();
    show(false);
  }

  function open(option: HTMLElement | null | undefined, event: Event): void {
    if (!option?.dataset.href) return;
    event.preventDefault();
    location.assign(option.dataset.href);
  }

  box.addEventListener("input", suggest);
  box.addEventListener("blur", close);
  box.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.isComposing) return;
    if (step && options.length > 0) {
      event.preventDefault();
      if (list.hidden) show(true);
      // One more place than there are options: the box itself.
      activate(((active + 1 + step + options.length + 1) % (options.length + 1)) - 1);
    } else if (event.key === "Enter") open(options[active], event);
    else if (event.key === "Escape" && !list.hidden) {
      event.preventDefault();
      close();
    }
  });
  // Pressing on an option must not take the focus, or the list would close before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) =>
    open((event.target as Element).closest<HTMLElement>("[role=option]"), event),
  );
  show(false);
}
