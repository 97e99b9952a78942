// Lists the types that a declaration file exports. It reads the regular layout that tsc prints, not any source.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface PublicType {
  name: string;
  /** As declared, such as `<T extends object = object>`; empty when the type is not generic. */
  parameters: string;
  /** The same parameters passed on, such as `<T>`. */
  typeArguments: string;
}

const DECLARATION = /^(export )?(?:default |declare )?(?:abstract )?(?:interface|type|class) (\w+)/gm;
const NAME_LIST = /^(import|export) (?:type )?\{([^}]*)\}(?: from "([^"]+)")?/gm;
const EXPORT_ALL = /^export (?:type )?\* from "(\.[^"]+)"/gm;

/** Splits the `<…>` that opens `text` at its own commas. */
function splitParameters(text: string): string[] {
  if (!text.startsWith("<")) return [];
  const parameters: string[] = [];
  let depth = 0;
  let start = 1;
  for (const { 0: token, index } of text.matchAll(/=>|"[^"]*"|[<>()[\]{},]/g)) {
    if ("<([{".includes(token)) depth++;
    else if (">)]}".includes(token)) depth--;
    if (depth === 0 || (depth === 1 && token === ",")) {
      parameters.push(text.slice(start, index).trim());
      start = index + 1;
    }
    if (depth === 0) break;
  }
  return parameters.map((parameter) => parameter.replace(/^((const|in|out) )+/, ""));
}

function describeType(name: string, textAfterName: string): PublicType {
  const parameters = splitParameters(textAfterName);
  const bracket = (items: string[]): string => (items.length > 0 ? `<${items.join(", ")}>` : "");
  const names = parameters.map((parameter) => parameter.replace(/\s.*/s, ""));
  return { name, parameters: bracket(parameters), typeArguments: bracket(names) };
}

export function publicTypes(file: string): PublicType[] {
  const text = readFileSync(file, "utf8");
  const typesOf = (specifier: string): PublicType[] =>
    specifier.startsWith(".") ? publicTypes(join(dirname(file), specifier.replace(/\.ts$/, ".d.ts"))) : [];
  const inScope: PublicType[] = [];
  const exported = [...text.matchAll(EXPORT_ALL)].flatMap(([, specifier = ""]) => typesOf(specifier));

  for (const { 0: opening, 1: isExported, 2: name = "", index } of text.matchAll(DECLARATION)) {
    const type = describeType(name, text.slice(index + opening.length));
    inScope.push(type);
    if (isExported && !opening.includes("default ")) exported.push(type);
  }
  for (const [, keyword, list = "", specifier] of text.matchAll(NAME_LIST)) {
    if (keyword === "import" && !file.endsWith("index.d.ts")) continue;
    const candidates = specifier ? typesOf(specifier) : inScope;
    for (const item of list.split(",")) {
      const [original, name = original] = item.replace(/^\s*(type )?|\s+$/g, "").split(" as ");
      const type = candidates.find((candidate) => candidate.name === original);
      if (type && name && name !== "default")
        (keyword === "export" ? exported : inScope).push({ ...type, name });
    }
  }
  return exported;
}
