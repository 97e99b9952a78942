// Finds where a project's source touches some packages, also by way of its own modules.
import { posix } from "node:path";
import { type ParseResult, parseSync } from "oxc-parser";
import type { Reference, SourceScan } from "../../model/review/reference.ts";
import { listInWords } from "../../model/text/text.ts";
import { type FileHost, FileScan } from "./file-scan.ts";
import { readJsdoc } from "./jsdoc.ts";
import { lineFinder } from "./syntax.ts";
import { exported, type Value } from "./values.ts";

export interface ProjectSource {
  /** Text by path from the project's root. */
  files: ReadonlyMap<string, string>;
  /** The names that the packages are imported by. */
  packages: ReadonlySet<string>;
  /** The project's own modules that have a bare name: a workspace's name and its folder. */
  workspaces: ReadonlyMap<string, string>;
}

const MAX_NESTING = 500;
const MAX_OPERATORS = 5000;
const MAX_PASSES = 3;
/** Modules that import each other could pass a value round for ever. */
const MAX_SCANS_OF_A_FILE = 4;
const QUOTED_SPECIFIER = /["'`]([\w@.#~$][^"'`\s]{0,300})["'`]/g;
const ENDING = /(?:\.d)?\.(?:[cm]?[jt]sx?)$/;
/** The usual names, in `tsconfig.json` and `imports`, for a folder at the top of a package. */
const ROOT_ALIAS = /^(?:[@~]\/|#\/?|\$(?=lib\/))/;

const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** The scripts of a Vue, Svelte or Astro file, each on its own lines still. */
function scriptsOf(text: string): string {
  const parts = text.split(/(?<=^---|<script\b[^<>]{0,300}>)([\s\S]*?)(?=\n---|<\/script\b)/);
  return parts.map((part, index) => (index % 2 ? part : blank(part))).join("");
}

/** The parser is native, so what would overflow its stack would end the process, and is not given to it. */
function isTooDeep(text: string): boolean {
  let [depth, operators] = [0, 0];
  for (let at = 0; at < text.length && depth <= MAX_NESTING && operators <= MAX_OPERATORS; at++) {
    const mark = text.charAt(at);
    if (mark === "(" || mark === "[" || mark === "{") depth++;
    else if (mark === ")" || mark === "]" || mark === "}") depth = Math.max(depth - 1, 0);
    else if (mark === ";" || mark === ",") operators = 0;
    else if ("+.?&|!".includes(mark)) operators++;
  }
  return depth > MAX_NESTING || operators > MAX_OPERATORS;
}

function parse(path: string, text: string): ParseResult | null {
  if (isTooDeep(text)) return null;
  const isComponent = /\.(?:vue|svelte|astro)$/.test(path);
  const lang = isComponent ? "ts" : /\.[cm]?js$/.test(path) ? "jsx" : undefined;
  const parsed = parseSync(path, isComponent ? scriptsOf(text) : text, {
    lang,
    sourceType: "unambiguous",
  });
  // The parser gives a whole tree for errors that it can read past, such as `return` outside a function.
  return parsed.errors.length > 0 && parsed.program.body.length === 0 ? null : parsed;
}

function splitSpecifier(specifier: string): [name: string, rest: string] {
  const parts = specifier.split("/");
  const length = specifier.startsWith("@") ? 2 : 1;
  return [parts.slice(0, length).join("/"), parts.slice(length).join("/")];
}

function moduleFinder({
  files,
  workspaces,
}: ProjectSource): (file: string, specifier: string) => string | undefined {
  const byStem = new Map([...files.keys()].map((path) => [path.replace(ENDING, ""), path]));
  const at = (...parts: string[]): string | undefined => {
    const path = posix.join(...parts);
    return files.has(path)
      ? path
      : (byStem.get(path.replace(ENDING, "")) ?? byStem.get(posix.join(path, "index")));
  };
  const below = (folder: string, rest: string): string | undefined =>
    at(folder, "src", rest) ?? at(folder, rest);
  const folders = [...workspaces.values()].sort((a, b) => b.length - a.length);
  return (file, specifier) => {
    if (specifier.startsWith(".")) return at(posix.dirname(file), specifier);
    if (ROOT_ALIAS.test(specifier))
      return below(
        folders.find((folder) => file.startsWith(`${folder}/`)) ?? ".",
        specifier.replace(ROOT_ALIAS, ""),
      );
    const [name, rest] = splitSpecifier(specifier);
    const folder = workspaces.get(name);
    return folder === undefined ? undefined : below(folder, rest);
  };
}

const signatureOf = (value: Value): string =>
  JSON.stringify(value, (_key, part: unknown) => (part instanceof Map ? [...part] : part));

/** Parses only the files that name a package, and those that import something of one from such a file. */
export function findReferences(source: ProjectSource): SourceScan {
  const findModule = moduleFinder(source);
  const importers = new Map<string, string[]>();
  const waiting = new Set<string>();
  for (const [file, text] of source.files) {
    for (const [, specifier = ""] of text.matchAll(QUOTED_SPECIFIER)) {
      if (source.packages.has(splitSpecifier(specifier)[0])) waiting.add(file);
      const module = findModule(file, specifier);
      if (module && !importers.get(module)?.push(file)) importers.set(module, [file]);
    }
  }

  const modules = new Map<string, Value>();
  const found = new Map<string, Reference[]>();
  const scans = new Map<string, number>();
  const unparsed = new Set<string>();

  function scan(file: string): Value {
    const text = source.files.get(file) ?? "";
    const parsed = parse(file, text);
    if (!parsed) {
      unparsed.add(file);
      return null;
    }
    const lineAt = lineFinder(text);
    const references = new Map<string, Reference>();
    const host: Omit<FileHost, "documented"> = {
      resolve(specifier) {
        const [name, rest] = splitSpecifier(specifier);
        if (!source.packages.has(name)) return modules.get(findModule(file, specifier) ?? "") ?? null;
        return {
          kind: "package",
          package: name,
          entry: rest ? `./${rest}` : ".",
          steps: [],
          required: false,
        };
      },
      report({ package: name, entry, steps, required }, role, at) {
        const reference = { file, line: lineAt(at), package: name, entry, steps, role, required };
        references.set(`${reference.line} ${name} ${entry} ${role} ${steps}`, reference);
      },
    };
    const scanner = new FileScan({ ...host, documented: readJsdoc(text, parsed.comments, host) });
    for (let pass = 1; scanner.pass(parsed.program) && pass < MAX_PASSES; pass++);
    found.set(file, [...references.values()]);
    return exported(scanner.exports);
  }

  for (const file of waiting) {
    waiting.delete(file);
    const count = scans.get(file) ?? 0;
    if (count >= MAX_SCANS_OF_A_FILE) continue;
    scans.set(file, count + 1);
    try {
      const exports = scan(file);
      if (signatureOf(exports) === signatureOf(modules.get(file) ?? null)) continue;
      modules.set(file, exports);
      for (const importer of importers.get(file) ?? []) waiting.add(importer);
    } catch (error) {
      // Nesting deep enough to overflow the stack.
      if (!(error instanceof RangeError)) throw error;
      unparsed.add(file);
    }
  }

  return {
    references: [...found.values()].flat(),
    files: source.files.size,
    unchecked: unparsed.size > 0 ? [`${listInWords([...unparsed].sort())} could not be parsed.`] : [],
  };
}
