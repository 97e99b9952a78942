// Rewrites every address in a tree. One that cannot be resolved is dropped, and its text stays.
import type { Element, Parents, Root } from "hast";
import type { Anchors } from "./anchors.ts";
import type { Origin } from "./document.ts";
import { ownFragment, resolveImage, resolveLink, resolveSrcset } from "./resolve.ts";
import { descendants, isTag, stripSemantics, text, visitElements } from "./tree.ts";

const written = (value: unknown): string => (Array.isArray(value) ? value.join(", ") : String(value ?? ""));

function rewriteLink(link: Element, origin: Origin, anchors: Anchors): void {
  const address = written(link.properties.href);
  const fragment = ownFragment(address, origin);
  const href = fragment === null ? resolveLink(address, origin) : anchors.href(fragment);
  if (!href) stripSemantics(link);
  else Object.assign(link.properties, { href, rel: fragment === null ? "nofollow ugc noopener" : undefined });
}

function rewriteImage(image: Element, origin: Origin): void {
  const srcSet = resolveSrcset(written(image.properties.srcSet), origin);
  const src = resolveImage(written(image.properties.src), origin) ?? srcSet?.split(/,? /)[0];
  if (!src) {
    image.children = [text(written(image.properties.alt))];
    stripSemantics(image);
    return;
  }
  const className = /#gh-(dark|light)-mode-only$/.exec(src)?.[1]?.concat("-only");
  Object.assign(image.properties, { src, srcSet, className, loading: "lazy", decoding: "async" });
}

function rewriteSource(source: Element, parent: Parents | undefined, origin: Origin): void {
  const srcSet = isTag(parent, "picture") && resolveSrcset(written(source.properties.srcSet), origin);
  if (srcSet) Object.assign(source.properties, { srcSet, src: undefined });
  else stripSemantics(source);
}

/** Images are all that a page loads from elsewhere, so a video becomes a link to itself. */
function linkToVideo(video: Element): void {
  const href = video.properties.src ?? descendants(video, "source")[0]?.properties.src;
  Object.assign(video, {
    tagName: "a",
    properties: { id: video.properties.id, href },
    children: [text("Video")],
  });
}

export function rewriteUrls(tree: Root, origin: Origin, anchors: Anchors): void {
  visitElements(tree, (node, ancestors) => {
    if (node.tagName === "video") linkToVideo(node);
    if (node.tagName === "a") rewriteLink(node, origin, anchors);
    else if (node.tagName === "img") rewriteImage(node, origin);
    else if (node.tagName === "source") rewriteSource(node, ancestors.at(-1), origin);
  });
}
