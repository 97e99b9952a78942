// The allow-list: GitHub's elements, with only the attributes that affect how they look.
import type { Root } from "hast";
import { defaultSchema, sanitize as keepAllowed, type Schema } from "hast-util-sanitize";

const CELL = ["colSpan", "rowSpan", "width", "height", "vAlign"];
const EXTRA_TAGS = "abbr bdo caption center cite dfn figcaption figure mark small time video wbr".split(" ");

const SCHEMA: Schema = {
  tagNames: [...(defaultSchema.tagNames ?? []), ...EXTRA_TAGS],
  attributes: {
    "*": ["id", "name", "align", "title", ["dir", "ltr", "rtl", "auto"]],
    a: ["href", ["className", "footnote-backref"]],
    code: [["className", /^language-./]],
    details: ["open"],
    img: ["src", "srcSet", "alt", "width", "height"],
    input: [["type", "checkbox"], "checked"],
    li: [["className", "task-list-item"], "value"],
    ol: ["start", "reversed", ["type", "1", "a", "A", "i", "I"]],
    pre: ["lang"],
    section: [["className", "footnotes"]],
    source: ["src", "srcSet", "media", "type", "width", "height"],
    table: ["width"],
    td: CELL,
    th: CELL,
    video: ["src"],
  },
  ancestors: { ...defaultSchema.ancestors, caption: ["table"] },
  clobber: [],
  protocols: {},
  required: {},
  strip: ["script", "style"],
};

/** Addresses and ids pass unchecked: rewrite-urls.ts and anchors.ts rewrite every one. */
export const sanitize = (tree: Root): Root => keepAllowed(tree, SCHEMA) as Root;
