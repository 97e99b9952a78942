// A form's fields hide its own properties (`action`, `method`, `elements`), so forms are read through these.

/** `null` when the attribute, or the element, is absent. */
export const attribute = (element: Element | null | undefined, name: string): string | null =>
  element ? Element.prototype.getAttribute.call(element, name) : null;

export const isForm = (element: unknown): element is HTMLFormElement => element instanceof HTMLFormElement;

/** An empty address means the page itself, as it does for a form's `action`. */
export const resolveUrl = (url: string | URL | null): URL => new URL(url || document.URL, document.baseURI);
