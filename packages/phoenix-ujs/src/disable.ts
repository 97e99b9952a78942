// `ujs-disable-with`: holds a link or a form while its request is under way.
import { attribute, isForm } from "./dom.ts";

const DISABLE_WITH = "ujs-disable-with";

interface Hold {
  labels: [control: Element, label: string][];
  undo: (() => void)[];
}

const holds = new Map<Element, Hold>();

export const isDisabled = (element: Element): boolean =>
  holds.has(element) || attribute(element, "disabled") !== null;

/** Refuses further use of the element, if it or one of its buttons asks for that. */
export function disable(element: Element, submitter?: Element | null): void {
  const labels = new Map<Element, string>();
  const own = attribute(element, DISABLE_WITH);
  const control = isForm(element) ? submitter : element;
  if (own !== null && control) labels.set(control, own);
  for (const button of document.querySelectorAll<HTMLButtonElement>(`[${DISABLE_WITH}]:enabled`)) {
    if (button.form === element) labels.set(button, attribute(button, DISABLE_WITH) ?? "");
  }
  if (own !== null || labels.size) holds.set(element, { labels: [...labels], undo: [] });
}

function relabel(control: Element, label: string): () => void {
  if (control instanceof HTMLInputElement) {
    const { value } = control;
    control.value = label;
    return () => {
      control.value = value;
    };
  }
  const children = [...control.childNodes];
  control.textContent = label;
  return () => control.replaceChildren(...children);
}

export function showDisabled(element: Element): void {
  const hold = holds.get(element);
  if (!hold) return;
  for (const [control, label] of hold.labels.splice(0)) {
    const state = "disabled" in control ? "disabled" : "aria-disabled";
    control.setAttribute(state, "true");
    hold.undo.push(() => control.removeAttribute(state));
    if (label) hold.undo.push(relabel(control, label));
  }
}

export function enable(element: Element): void {
  for (const undo of holds.get(element)?.undo ?? []) undo();
  holds.delete(element);
}

export function enableAll(): void {
  for (const element of holds.keys()) enable(element);
}
