// How a change names what it is about.
import { specifierOf } from "../../../model/package/exports.ts";
import type { ApiChange } from "../../../model/review/api-changes.ts";

/** From position `at`, a path's members are those of a function's argument or result. */
export interface Via {
  at: number;
  relation: "option" | "result";
}

type Subject = Pick<ApiChange, "entry" | "name"> & { members?: string[]; via?: Via };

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

/** The start of a sentence, such as "The option `ttl` of `Cache.set`". */
export function subjectOf(packageName: string, { entry, name, members = [], via }: Subject): string {
  const specifier = specifierOf(packageName, entry);
  if (name === null) return `What \`require("${specifier}")\` returns`;
  const [outer, inner] = [members.slice(0, via?.at).join("."), via ? members.slice(via.at).join(".") : ""];
  const named = `\`${name}${outer && "."}${outer}\``;
  const owner = name !== "default" ? named : `${outer && `\`${outer}\` of `}the default export`;
  const subject = !inner
    ? owner
    : via?.relation === "option"
      ? `the option \`${inner}\` of ${owner}`
      : `\`${inner}\` in the result of ${owner}`;
  return subject.replace(/^t/, "T") + (entry === "." ? "" : ` in \`${specifier}\``);
}
