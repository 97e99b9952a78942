// How a change names what it is about.
import { specifierOf } from "../../../model/package/exports.ts";
import type { ApiChange } from "../../../model/review/api-changes.ts";

type Subject = Pick<ApiChange, "entry" | "name" | "members" | "holder">;

export function aChange(
  facts: Pick<ApiChange, "kind" | "level" | "entry" | "text"> & Partial<ApiChange>,
): ApiChange {
  const { name = null, members = [] } = facts;
  const symbol = name === null ? null : [name, ...members].join(".");
  return {
    name,
    members,
    holder: null,
    typeOnly: false,
    symbol,
    before: null,
    after: null,
    file: null,
    line: null,
    witness: null,
    ...facts,
  };
}

/** The start of a sentence, such as "The option `ttl` of `Cache`". */
export function subjectOf(packageName: string, { entry, name, members, holder }: Subject): string {
  const specifier = specifierOf(packageName, entry);
  if (name === null) return `What \`require("${specifier}")\` returns`;
  const where = entry === "." ? "" : ` in \`${specifier}\``;
  const owner = name === "default" ? "the default export" : `\`${name}\``;
  const path = members.join(".");
  if (holder === "argument") return `The option \`${path}\` of ${owner}${where}`;
  if (name !== "default") return `\`${[name, ...members].join(".")}\`${where}`;
  return path ? `\`${path}\` of ${owner}${where}` : `The default export${where}`;
}
