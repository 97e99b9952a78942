// For `require("./locale/" + name)`, esbuild bundles every file that could be meant. It cannot list a package that is
// in memory and reports the pattern instead, so the call is rewritten to name those files.
import { posix } from "node:path";
import type { Message } from "esbuild";
import { matchesWildcards } from "./wildcards.ts";

const REPORTED = /^(?:Could not resolve|The glob pattern) (require|import)\(("[^\n]*\*[^\n]*")\)/;

export const isComputedImport = ({ text }: Message): boolean => REPORTED.test(text);

/** `messages` are all about `file`, and give their columns in bytes. */
export function expandComputedImports(
  file: string,
  source: Uint8Array,
  messages: readonly Message[],
  paths: readonly string[],
): Uint8Array {
  const bytes = Buffer.from(source);
  // One character for each byte. esbuild also ends a line at U+2028 and U+2029.
  const text = bytes.toString("latin1");
  const lineStarts = [
    0,
    ...Array.from(text.matchAll(/\r\n?|\n|\xe2\x80[\xa8\xa9]/g), (end) => end.index + end[0].length),
  ];
  const folder = posix.dirname(file);
  const helpers = messages.flatMap(({ text: said, location }, index) => {
    const [, keyword, quoted] = REPORTED.exec(said) ?? [];
    if (!keyword || !quoted || !location) return [];
    const at = text.lastIndexOf(keyword, (lineStarts[location.line - 1] ?? 0) + location.column);
    if (at < 0) return [];
    // As long as the keyword, so that the other positions stay right.
    const name = `$g${index.toString(36)}`.padEnd(keyword.length, "$");
    bytes.write(name, at, "latin1");
    const pattern = posix.join(folder, quoted.slice(1, -1));
    const loaders = paths
      .filter((path) => matchesWildcards(pattern, path))
      .map((path) => JSON.stringify(posix.relative(`/${folder}`, `/${path}`).replace(/^(?!\.\.\/)/, "./")))
      .map((specifier) => `${specifier}:()=>${keyword}(${specifier})`);
    return `\nfunction ${name}(path){var load={${loaders.join(",")}}[path];if(load)return load();throw new Error("Module not found in bundle: "+path)}`;
  });
  return Buffer.concat([bytes, Buffer.from(helpers.join(""))]);
}
