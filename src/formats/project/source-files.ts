// A project's own JavaScript and TypeScript, less what git ignores.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import ignore, { type Ignore } from "ignore";
import { InputError } from "../../model/input-error.ts";
import { formatBytes, formatCount } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import { decodeText } from "../text/decode.ts";
import { filesKnownToGit } from "./git.ts";

const SOURCE = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/;
/** What a package manager writes, which some projects commit. */
const INSTALLED = /(?:^|\/)(?:node_modules|\.git|\.yarn|\.pnp\.[\w.]+)(?:\/|$)/;
const MAX_FILE_BYTES = 2_000_000;
const MAX_FILES = 100_000;

export interface SourceFiles {
  /** Text by path from the root, with `/`. */
  files: Map<string, string>;
  unchecked: string[];
}

type Rules = readonly { folder: string; patterns: Ignore }[];

/** The nearest `.gitignore` that has a word on the path decides. */
function isIgnored(path: string, rules: Rules): boolean {
  const verdicts = rules.map(({ folder, patterns }) => patterns.test(path.slice(folder.length)));
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

/** For a folder that is no repository, such as a CI job's export. `folder` is empty or ends in `/`. */
function walk(root: string, folder: string, outer: Rules): string[] {
  const file = join(root, folder, ".gitignore");
  const rules = existsSync(file)
    ? [...outer, { folder, patterns: ignore().add(readFileSync(file, "utf8")) }]
    : outer;
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name) + (entry.isDirectory() ? "/" : "");
    if (INSTALLED.test(path) || isIgnored(path, rules)) return [];
    return entry.isDirectory() ? walk(root, path, rules) : path;
  });
}

export async function readSourceFiles(root: string): Promise<SourceFiles> {
  const known = await filesKnownToGit(root);
  // git lists nothing in a folder that an outer repository ignores.
  const paths = [...new Set(known?.length ? known : walk(root, "", []))].filter(
    (path) => SOURCE.test(path) && !INSTALLED.test(path),
  );
  if (paths.length > MAX_FILES)
    throw new InputError(
      `The project has ${formatCount(paths.length)} source files; the most is ${formatCount(MAX_FILES)}.`,
    );
  const files = new Map<string, string>();
  const [tooLarge, unreadable]: [string[], string[]] = [[], []];
  for (const path of paths.sort()) {
    try {
      const stats = statSync(join(root, path), { throwIfNoEntry: false });
      if (stats && stats.size > MAX_FILE_BYTES) tooLarge.push(path);
      else if (stats?.isFile()) files.set(path, decodeText(readFileSync(join(root, path))));
    } catch {
      unreadable.push(path);
    }
  }
  const unchecked = [
    tooLarge.length > 0 &&
      `${listInWords(tooLarge)} went unread: the limit for a source file is ${formatBytes(MAX_FILE_BYTES)}.`,
    unreadable.length > 0 && `${listInWords(unreadable)} could not be read.`,
  ];
  return { files, unchecked: unchecked.filter((gap) => gap !== false) };
}
