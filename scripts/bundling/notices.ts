// The licence notices of every package of which the build holds a part.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Metafile } from "esbuild";
import { ROOT } from "./options.ts";

export const NOTICES = "THIRD-PARTY-NOTICES.txt";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const PLUGIN_MADE = /^[a-z]{2,}:/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third.?party.?notice)(?!.*\.([cm]?[jt]s|json)$)/i;
const RULE = "=".repeat(80);

/** Some packages print their licence only in their README. */
function readmeSection(folder: string, files: string[]): string | undefined {
  const readme = files.find((file) => /^readme/i.test(file));
  const text = readme ? readFileSync(join(folder, readme), "utf8") : "";
  return /^(?:#+ *)?licen[cs]e\b.*\n([\s\S]*?copyright[\s\S]*?)(?=^#+ |(?![\s\S]))/im.exec(text)?.[1];
}

function noticeOf(folder: string): string {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? [entry.name] : [],
  );
  const texts = files
    .filter((file) => NOTICE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8"));
  const license =
    manifest.license ?? manifest.licenses?.map(({ type }: { type: string }) => type).join(" OR ");
  if (!license && texts.length === 0)
    throw new Error(`${manifest.name} states no licence, so it cannot be bundled.`);
  const facts = {
    Licence: license,
    Author: manifest.author?.name ?? manifest.author,
    Source: manifest.repository?.url ?? manifest.repository,
  };
  if (texts.length === 0)
    texts.push(readmeSection(folder, files) ?? "The package comes with no licence text.");
  return [
    `${manifest.name} ${manifest.version}`,
    ...Object.entries(facts).flatMap(([label, value]) =>
      typeof value === "string" ? [`${label}: ${value}`] : [],
    ),
    ...texts.map((text) => `\n${text.trim()}`),
  ].join("\n");
}

/** `copied` holds the folders of packages that files were taken from without the bundler. */
export function noticesOf(builds: Metafile[], copied: Set<string>): string {
  const inputs = builds
    .flatMap(({ inputs }) => Object.keys(inputs))
    .filter((path) => !PLUGIN_MADE.test(path));
  const folders = new Set([
    ...inputs.flatMap((path) => PACKAGE_FOLDER.exec(path.replace(/^\(disabled\):/, ""))?.[0] ?? []),
    ...copied,
  ]);
  const notices = new Set([...folders].map((folder) => noticeOf(resolve(ROOT, folder))));
  const opening = "Pkg Stats includes parts of the packages below, each under its own licence.";
  return `${[opening, ...[...notices].sort()].join(`\n\n${RULE}\n`)}\n`;
}
