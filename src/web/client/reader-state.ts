// What the reader has done to a page, kept while parts of it are replaced.
import { goToReadmeAnchor } from "./readme.ts";

const FOCUSABLE = "a, button, input, select, textarea, summary, [tabindex]";

const within = <T extends HTMLElement>(region: Element, selector: string): T[] => [
  ...region.querySelectorAll<T>(selector),
];

/** Sections by their summary, without its counts, which are what tends to change. */
function sectionsOf(region: Element): Map<string, HTMLDetailsElement> {
  const seen = new Map<string, number>();
  return new Map(
    within<HTMLDetailsElement>(region, "details").map((section) => {
      const name = section.id || (section.firstElementChild?.textContent ?? "").replace(/[\d,]+/g, "");
      seen.set(name, (seen.get(name) ?? 0) + 1);
      return [`${name} ${seen.get(name)}`, section];
    }),
  );
}

const isEdited = (field: HTMLInputElement): boolean =>
  field.matches("[aria-invalid]") ||
  (/radio|checkbox/.test(field.type)
    ? field.checked !== field.defaultChecked
    : field.value !== field.defaultValue);

const isSameField = (a: HTMLInputElement, b: HTMLInputElement): boolean =>
  a.name === b.name && (!/radio|checkbox/.test(a.type) || a.value === b.value);

/** Open sections stay open, edited fields stay as they are, and the focus stays in its place. */
export function keepingState(region: Element, replace: () => void): void {
  const sections = sectionsOf(region);
  const edited = within<HTMLInputElement>(region, "input, textarea").filter(isEdited);
  const active = document.activeElement as HTMLInputElement;
  const focused = within(region, FOCUSABLE).indexOf(active);
  replace();
  for (const [name, section] of sectionsOf(region)) section.open ||= sections.get(name)?.open ?? false;
  for (const field of within<HTMLInputElement>(region, "input, textarea"))
    field.replaceWith(edited.find((each) => isSameField(each, field)) ?? field);
  (edited.includes(active) ? active : within(region, FOCUSABLE)[focused])?.focus({ preventScroll: true });
}

let hasMoved = false;
for (const type of ["wheel", "touchmove", "keydown", "pointerdown"])
  addEventListener(type, () => (hasMoved = true), { once: true, passive: true });

/** Goes to the address's anchor again after a change, unless the reader has gone elsewhere meanwhile. */
export function keepingAnchor(change: () => void): void {
  const place = (): unknown[] => [document.querySelector(":target"), document.body.scrollHeight];
  const before = place();
  change();
  const moved = place().some((value, index) => value !== before[index]);
  if (!location.hash || !moved || (hasMoved && scrollY > 0)) return;
  location.replace(location.hash);
  goToReadmeAnchor();
}
