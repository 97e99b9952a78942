// publint's messages, each with whom it affects.
import { type Message, publint } from "publint";
import { formatMessage } from "publint/utils";
import type { PackagingFinding } from "../../model/checks/packaging.ts";
import type { Fields } from "../../model/loose.ts";
import { cutShort, plainLine } from "../../model/text/text.ts";
import type { PackageFiles } from "../package-files.ts";

const ROOT = "/package";
const BUNDLERS = "People who bundle it";
const TYPESCRIPT = "TypeScript users";
const NOBODY = "Only the maintainer";
const ADVICE = /^(?:USE_|INVALID_REPOSITORY|DEPRECATED_FIELD|HAS_ESM_MAIN)/;
const UNLOADABLE = /^(?:FILE_DOES_NOT_EXIST|EXPORTS_VALUE_INVALID)$/;
const WRONG_FORMAT = /_INVALID_(?:EXPLICIT_)?FORMAT$/;
const NODE_CONDITIONS = new Set([".", "import", "require", "node", "default", "module-sync"]);

const FIXES: Partial<Record<Message["code"], string>> = {
  FILE_DOES_NOT_EXIST: "Publish the file, or correct its path in package.json.",
  EXPORTS_GLOB_NO_MATCHED_FILES: "Publish the files, or remove the pattern.",
  IMPORTS_GLOB_NO_MATCHED_FILES: "Publish the files, or remove the pattern.",
  EXPORTS_TYPES_SHOULD_BE_FIRST: 'Move "types" above the other conditions.',
  EXPORTS_DEFAULT_SHOULD_BE_LAST: 'Move "default" below the other conditions.',
  IMPLICIT_INDEX_JS_INVALID_FORMAT: 'Set "type" in package.json to match the code.',
  LOCAL_DEPENDENCY: "Depend on a published version.",
};

const isAboutTypes = ({ code, path }: Message): boolean =>
  code.includes("TYPES") || path.some((key) => /^typ(?:es|ings)/.test(key));

/** Whether Node goes through this field of package.json to load the bare name. */
function isMainEntry({ path: [field, ...keys], code }: Message, manifest: Fields): boolean {
  if (code === "IMPLICIT_INDEX_JS_INVALID_FORMAT") return true;
  if (field === "main") return manifest.exports === undefined && Boolean(manifest.main);
  return field === "exports" && keys.every((key) => NODE_CONDITIONS.has(key));
}

function audienceOf(message: Message, manifest: Fields, name: string): string {
  const { code, path } = message;
  const [field, subpath = ""] = path;
  if (code === "USE_SIDE_EFFECTS" || code === "CJS_WITH_ESMODULE_DEFAULT_EXPORT") return BUNDLERS;
  if (code === "LOCAL_DEPENDENCY") return "Everyone who installs it";
  if (isAboutTypes(message)) return TYPESCRIPT;
  if (code.endsWith("DEFAULT_SHOULD_BE_LAST"))
    return "People whose tools need one of the conditions below it";
  if (field === "bin") return "People who run its command";
  if (code === "HAS_MODULE_BUT_NO_EXPORTS") return "Node users, who get the CommonJS build";
  if (path.some((key) => /^(?:module|browser|jsnext.*|unpkg|jsdelivr)$/.test(key))) return BUNDLERS;
  if (field === "exports" && subpath.startsWith("./")) return `People who import ${name}${subpath.slice(1)}`;
  if (field === "main" && manifest.exports !== undefined) return 'Old tools that ignore "exports"';
  if (!isMainEntry(message, manifest)) return "People whose tools load that file";
  if (path.includes("require")) return "People who load it with require()";
  return path.includes("import") ? "People who load it with import" : "Everyone who loads it";
}

/** Node falls back to index.js, and packages of commands, types or data often keep a "main" that leads nowhere. */
function isHarmlessMain({ code, path }: Message, { main, bin }: Fields, { files }: PackageFiles): boolean {
  if (code !== "FILE_DOES_NOT_EXIST" || path[0] !== "main") return false;
  if (!main || files.has("index.js")) return true;
  return (
    main === "index.js" &&
    (Boolean(bin) || ![...files.keys()].some((file) => /\.[cm]?js$|(?<!\.d)\.ts$/.test(file)))
  );
}

function breakageOf(message: Message, manifest: Fields, { files }: PackageFiles): PackagingFinding["breaks"] {
  const { code, path, args } = message;
  if (code === "LOCAL_DEPENDENCY") return path[0] === "dependencies" ? "loading" : null;
  if (isAboutTypes(message)) {
    const hasDeclarations = [...files.keys()].some((file) => /\.[cm]?ts$/.test(file));
    // With declarations, arethetypeswrong says whether TypeScript finds them all the same.
    return code === "FILE_DOES_NOT_EXIST" && !hasDeclarations ? "types" : null;
  }
  if (!isMainEntry(message, manifest)) return null;
  if (UNLOADABLE.test(code)) return "loading";
  // Node detects ES syntax by itself where nothing says otherwise.
  const { actualFormat, actualExtension } = args as Record<string, unknown>;
  const detected = actualFormat === "ESM" && actualExtension !== ".cjs" && manifest.type === undefined;
  return WRONG_FORMAT.test(code) && !detected ? "loading" : null;
}

export async function runPublint(subject: PackageFiles, manifest: Fields): Promise<PackagingFinding[]> {
  const files = [...subject.files].map(([path, data]) => ({ name: `${ROOT}/${path}`, data }));
  const { messages, pkg } = await publint({ pkgDir: ROOT, pack: { files } });
  return messages.map((message) => {
    const said = plainLine(formatMessage(message, pkg, { color: false }) ?? message.code)
      .replace(/\bpkg\.(\w+)(?![\w[]|\.\w)/g, '"$1"')
      .replace(/(?<![\w/.-])pkg\./g, "")
      .replace(".types types is", ".types is")
      .replace(/ \(This may be a breaking change\)$/, "");
    const [text = said, ...advice] = said.split(/(?<=\.) (?=Consider |Use |You can use |It should start)/);
    const sentence = (words: string): string => cutShort(words.replace(/(?<!\.)$/, "."), 400);
    const harmless = isHarmlessMain(message, manifest, subject) || ADVICE.test(message.code);
    const breaks = harmless ? null : breakageOf(message, manifest, subject);
    return {
      tool: "publint",
      code: message.code,
      level: breaks ? "error" : harmless ? "suggestion" : message.type,
      text: sentence(text),
      affects:
        harmless && message.code !== "USE_SIDE_EFFECTS"
          ? NOBODY
          : cutShort(plainLine(audienceOf(message, manifest, subject.name)), 200),
      fix: sentence(advice.join(" ") || (FIXES[message.code] ?? "Correct that field of package.json")),
      breaks,
      file: "package.json",
    };
  });
}
