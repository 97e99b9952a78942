// The names that an entry's JavaScript exports, for packages without declarations.
import * as commonjs from "cjs-module-lexer";
import * as esm from "es-module-lexer";
import { type SourceLine, specifierOf } from "../../model/package/exports.ts";
import { type ExportsUse, readExportsUse } from "./commonjs.ts";
import { CONSUMER, type Installation, type Style } from "./installation.ts";
import { LIMITS } from "./limits.ts";

export interface InferredModule {
  names: Map<string, SourceLine | null>;
  format: "esm" | "commonjs";
  assigned: ExportsUse["assigned"];
  /** It may export more than was found. */
  incomplete: boolean;
  /** It is, or passes on, a module that could not be read. */
  unreadable?: boolean;
}

interface Lexed extends Omit<InferredModule, "names"> {
  /** With the position in the text, or -1. */
  names: [name: string, at: number][];
  /** Modules all of whose names it passes on. */
  reexports: string[];
}

/** Parsing costs far more than lexing, so a larger file is only lexed. */
const MOST_PARSED = 1_000_000;

function lexCommonJs(text: string): Lexed {
  const { exports, reexports } = commonjs.parse(text);
  const use: ExportsUse =
    text.length > MOST_PARSED ? { assigned: null, keys: [], dynamic: true } : readExportsUse(text);
  const isTranspiled = exports.includes("__esModule");
  const assigned = use.assigned === "value" && (isTranspiled || reexports.length > 0) ? null : use.assigned;
  const positions = new Map(
    [...text.matchAll(/\bexports\.([\w$]+) ?= ?(?! |void 0|exports\.)/g)].map((match) => [
      match[1],
      match.index,
    ]),
  );
  const assignment = text.search(/\bmodule\.exports\s*=/);
  const names = [...new Set([...(assigned ? ["default"] : []), ...exports, ...use.keys])]
    .filter((name) => name !== "__esModule")
    .map((name): [string, number] => [name, positions.get(name) ?? assignment]);
  return { names, reexports, format: "commonjs", assigned, incomplete: use.dynamic };
}

function lex(text: string, path: string): Lexed {
  try {
    const [, exports, , hasModuleSyntax] = esm.parse(text);
    if (!hasModuleSyntax && !path.endsWith(".mjs")) return lexCommonJs(text);
    return {
      names: exports.flatMap((item): Lexed["names"] =>
        item.type === "reexport-all" ? [] : [[item.name, item.start]],
      ),
      reexports: exports.flatMap((item) => (item.type === "reexport-all" ? [item.from] : [])),
      format: "esm",
      assigned: null,
      incomplete: false,
    };
  } catch {
    return {
      names: [],
      reexports: [],
      format: "commonjs",
      assigned: null,
      incomplete: true,
      unreadable: true,
    };
  }
}

function inferFile(
  installation: Installation,
  path: string,
  seen: Map<string, InferredModule>,
): InferredModule {
  const known = seen.get(path);
  if (known) return known;
  const module: InferredModule = { names: new Map(), format: "commonjs", assigned: null, incomplete: true };
  seen.set(path, module);
  const place = installation.disk.locate(path);
  if (!place || (installation.disk.bytesOf(path)?.length ?? 0) > LIMITS.codeBytes)
    return Object.assign(module, { unreadable: true });
  if (path.endsWith(".json"))
    return Object.assign(module, { names: new Map([["default", null]]), assigned: "value" });
  const text = installation.disk.readFile(path) ?? "";
  const { names, reexports, ...facts } = lex(text, path);
  Object.assign(module, facts);
  const { name, version } = place.mount.package;
  const owner = place.mount === installation.main ? {} : { package: { name, version } };
  let [line, lineEnd] = [1, text.indexOf("\n")];
  for (const [exported, at] of names.sort((a, b) => a[1] - b[1])) {
    for (; lineEnd >= 0 && lineEnd < at; line++) lineEnd = text.indexOf("\n", lineEnd + 1);
    module.names.set(exported, { ...owner, file: place.file, line });
  }
  for (const specifier of reexports) {
    const target = installation.resolve(
      specifier,
      path,
      "code",
      facts.format === "esm" ? "import" : "require",
    );
    const inner = target ? inferFile(installation, target, seen) : null;
    const passesDefault = facts.format === "commonjs" && !!inner?.assigned;
    module.incomplete ||= inner?.incomplete ?? true;
    module.unreadable ||= !inner || inner.unreadable;
    if (passesDefault) module.assigned ??= inner.assigned;
    for (const [exported, source] of inner?.names ?? [])
      if (!module.names.has(exported) && (exported !== "default" || passesDefault))
        module.names.set(exported, source);
  }
  return module;
}

/** Leaves out entries that lead to no JavaScript. Without a style, `import` is tried first. */
export async function inferApi(
  installation: Installation,
  entries: readonly string[],
  style?: Style,
): Promise<Map<string, InferredModule>> {
  if (entries.length === 0) return new Map();
  await Promise.all([esm.init(), commonjs.init()]);
  const find = (entry: string, how: Style): string | null =>
    installation.resolve(specifierOf(installation.main.package.name, entry), CONSUMER, "code", how);
  return installation.withDependencies(() => {
    const seen = new Map<string, InferredModule>();
    return new Map(
      entries.slice(0, LIMITS.entries).flatMap((entry) => {
        const path = style ? find(entry, style) : (find(entry, "import") ?? find(entry, "require"));
        return path ? [[entry, inferFile(installation, path, seen)] as const] : [];
      }),
    );
  });
}
