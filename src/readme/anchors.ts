// Gives headings GitHub's slugs, and keeps every id of a document unique and apart from the page's own.
import GithubSlugger from "github-slugger";
import type { Element, Root } from "hast";
import { toString as textOf } from "hast-util-to-string";

import { element, isHeading, isTag, visitElements } from "./tree.ts";

const PREFIX = "user-content-";

export interface Anchors {
  /** The address that reaches what the author meant by `#fragment`. */
  href(fragment: string): string;
}

const unprefixed = (name: string): string => (name.startsWith(PREFIX) ? name.slice(PREFIX.length) : name);

export function percentDecoded(fragment: string): string {
  try {
    return decodeURIComponent(fragment);
  } catch {
    return fragment;
  }
}

export const hrefOfId = (id: string): string => `#${encodeURIComponent(id.toWellFormed())}`;

/** Run before emoji are drawn: GitHub makes the slug of `:rocket: Launch` from the short code. */
export function assignAnchors(tree: Root): Anchors {
  const slugger = new GithubSlugger();
  const taken = new Set<string>();
  const named: { node: Element; names: string[] }[] = [];

  visitElements(tree, (node) => {
    const { id, name, ...properties } = node.properties;
    if (id !== undefined || name !== undefined) {
      named.push({ node, names: [id, name].map((value) => unprefixed(String(value ?? ""))) });
      node.properties = properties;
    }
    if (!isHeading(node)) return;
    const words = textOf(node).replace(/^\s*\n\s*|\s*\n\s*$/g, "");
    const slug = slugger.slug(words) || slugger.slug("section");
    taken.add(slug);
    node.properties.id = PREFIX + slug;
  });

  for (const { node, names } of named) {
    for (const name of names) {
      if (!name || taken.has(name)) continue;
      taken.add(name);
      if (node.properties.id) node.children.unshift(element("span", { id: PREFIX + name }));
      else node.properties.id = PREFIX + name;
    }
  }

  const loose = (name: string): string => name.toLowerCase().replace(/^-+|\ufe0f|-+$/g, "");
  const byLooseName = new Map([...taken].reverse().map((name) => [loose(name), name]));
  return {
    href(fragment): string {
      const wanted = unprefixed(percentDecoded(fragment));
      const found = [wanted, unprefixed(fragment)].find((name) => taken.has(name));
      const name = found ?? (wanted ? byLooseName.get(loose(wanted)) : undefined);
      if (name === undefined && /^(?:top|readme|)$/i.test(wanted)) return "#top";
      return hrefOfId(PREFIX + (name ?? wanted));
    },
  };
}

const HOLDS_TEXT = "p div span li td dt dd sup sub b i em strong".split(" ");

/**
 * Links from other sites say `#usage`, without the prefix. A link's `name` answers to that, and cannot take the
 * place of one of the page's ids, which browsers try first.
 */
export function addPlainAnchors(tree: Root): void {
  visitElements(tree, (node, ancestors) => {
    const name = unprefixed(String(node.properties.id ?? ""));
    if (!name) return;
    if (node.tagName === "a") node.properties.name = name;
    else if (
      (isHeading(node) || isTag(node, ...HOLDS_TEXT)) &&
      !ancestors.some((parent) => isTag(parent, "a"))
    )
      node.children.unshift(element("a", { name }));
  });
}
