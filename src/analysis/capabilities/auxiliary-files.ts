// Tells a package's tests, examples and tool settings from the code that its users run.
import { posix } from "node:path";
import { group } from "d3-array";
import { type Fields, fieldsOf } from "../../model/loose.ts";
import { stringsIn } from "../manifest-file.ts";

const FOLDERS =
  /(?:^|\/)(?:tests?|test-d|type-tests|__tests__|specs?|fixtures|examples?|demos?|bench(?:marks?)?|docs?|coverage|\.github)\//i;
const FILES =
  /[.-](?:test|spec|bench|test-d|tst)\.\w+$|^(?:tests?|example|bench(?:mark)?|gulpfile|gruntfile|[\w.-]+\.conf(?:ig)?|\.[\w.-]+)\.\w+$/i;

const looksAuxiliary = (path: string): boolean => FOLDERS.test(path) || FILES.test(path);

const stemOf = (path: string): string => posix.normalize(path).replace(/(?:\/index)?\.[cm]?[jt]sx?$|\/$/, "");

const wordsOf = (command: string): string[] => command.split(/[\s"';&|]+/);

/** What `package.json` offers or runs. An install script may call any other script. */
export function namedByManifest(manifest: Fields): string[] {
  const scripts = fieldsOf(manifest.scripts);
  const onInstall = stringsIn([scripts.preinstall, scripts.install, scripts.postinstall]);
  const commands = onInstall.some((line) => /\b(?:npm|yarn|pnpm)\b/.test(line))
    ? stringsIn(scripts)
    : onInstall;
  const { main, module, browser, exports, imports, bin } = manifest;
  return [...stringsIn([main, module, browser, exports, imports, bin]), ...commands.flatMap(wordsOf)].filter(
    Boolean,
  );
}

/** `mentions` has, for each file that was read, the strings in it that may name another. */
export function auxiliaryFiles(
  paths: readonly string[],
  manifest: Fields,
  mentions: ReadonlyMap<string, string[]>,
): Set<string> {
  const runByScripts = new Set(stringsIn(manifest.scripts).flatMap(wordsOf).map(stemOf));
  const isChore = (path: string): boolean =>
    /^(?:scripts|tools)\//.test(path) && runByScripts.has(stemOf(path));
  const auxiliary = new Set(paths.filter((path) => looksAuxiliary(path) || isChore(path)));
  const byStem = group(auxiliary, stemOf);
  const byName = group(auxiliary, (path) => posix.basename(path));
  const reached = paths.filter((path) => !auxiliary.has(path));
  function reach(target: string): void {
    for (const path of byStem.get(stemOf(target)) ?? []) if (auxiliary.delete(path)) reached.push(path);
  }
  for (const target of namedByManifest(manifest)) {
    const folder = posix.normalize(target).split("*", 1)[0] ?? "";
    const offersFolder = target.includes("*") && looksAuxiliary(folder);
    for (const path of offersFolder ? paths.filter((each) => each.startsWith(folder)) : [target]) reach(path);
  }
  // The list grows while it is walked.
  for (const path of reached)
    for (const mention of mentions.get(path) ?? []) {
      reach(posix.join(posix.dirname(path), mention));
      // The end of a path that is joined at run time.
      if (!mention.startsWith(".")) for (const file of byName.get(posix.basename(mention)) ?? []) reach(file);
    }
  return auxiliary;
}
