// Reading a package's page in a test, however slow the machine is.
import type { Viewer } from "../support/viewer.ts";

type Page = Awaited<ReturnType<Viewer["page"]>>;

/** The page once nothing on it is still loading. */
export async function settledPage(viewer: Viewer, path: string): Promise<Page> {
  await viewer.page(path);
  await viewer.settle();
  return viewer.page(path);
}

export const textsOf = ({ document }: Page, selector: string): string[] =>
  [...document.querySelectorAll(selector)].map((node) => node.textContent.replace(/\s+/g, " ").trim());

export const hrefsOf = ({ document }: Page, selector = "main a"): string[] =>
  [...document.querySelectorAll(selector)].map((link) => link.getAttribute("href") ?? "");

/** The side column, by label. */
export function factsOf(page: Page): Record<string, string> {
  const values = textsOf(page, ".facts dd");
  return Object.fromEntries(textsOf(page, ".facts dt").map((label, index) => [label, values[index]]));
}

export const statusOf = async (viewer: Viewer, path: string): Promise<number> => {
  const response = await viewer.fetch(path);
  await response.arrayBuffer();
  return response.status;
};
