// Whether a version is packed so that Node, bundlers and TypeScript can load it.
import {
  PACKAGING_LEVELS,
  type PackagingFinding,
  type PackagingReport,
} from "../../model/checks/packaging.ts";
import { type Fields, fieldsOf } from "../../model/loose.ts";
import { formatCount, plural } from "../../model/text/format.ts";
import { entryPointsOf, parseManifestFile, stringsIn } from "../manifest-file.ts";
import type { AnalysisInput, PackageFiles } from "../package-files.ts";
import { runPublint } from "./publint.ts";

/** Both tools search the list of files for each file, so their time grows with its square. */
const MAX_FILES = 10_000;
const MAX_ENTRIES = 20;
const MAX_OF_ONE_CODE = 5;

const rankOf = ({ level, breaks }: PackagingFinding): number =>
  breaks ? (breaks === "loading" ? -2 : -1) : PACKAGING_LEVELS.indexOf(level);

/** Keeps the worst few of each code, and counts the rest in the last. */
function shorten(findings: PackagingFinding[]): PackagingFinding[] {
  const sorted = findings.sort((a, b) => rankOf(a) - rankOf(b));
  const totals = new Map<string, number>();
  const seen = new Map<string, number>();
  for (const { code } of sorted) totals.set(code, (totals.get(code) ?? 0) + 1);
  return sorted.flatMap((finding) => {
    const place = (seen.get(finding.code) ?? 0) + 1;
    const rest = (totals.get(finding.code) ?? 0) - place;
    seen.set(finding.code, place);
    if (place > MAX_OF_ONE_CODE) return [];
    return place === MAX_OF_ONE_CODE && rest > 0
      ? [{ ...finding, text: `${finding.text} The same holds in ${plural(rest, "more place")}.` }]
      : [finding];
  });
}

/** Style sheets and data need no types, and a package of commands may have nothing to import. */
function typedEntries({ files }: PackageFiles, manifest: Fields): string[] {
  const { exports, main, types, typings } = manifest;
  if (!exports && !main && !types && !typings && !files.has("index.js") && !files.has("index.d.ts"))
    return [];
  return entryPointsOf(manifest).filter((entry) =>
    stringsIn(fieldsOf(exports)[entry] ?? "index.js").some((target) => /\.[cm]?[jt]sx?$/.test(target)),
  );
}

export async function checkPackaging({
  packages: [subject],
}: AnalysisInput<unknown>): Promise<PackagingReport> {
  const typed = [...subject.files.keys()].some((path) => /\.d\.[cm]?ts$/.test(path));
  const manifest = parseManifestFile(subject.files.get("package.json"));
  const refused = (cause: string): PackagingReport => ({
    findings: [],
    typed,
    incomplete: true,
    unchecked: [`Packaging was not checked: ${cause}.`],
  });
  if (!manifest) return refused("the tarball has no readable package.json");
  if (subject.files.size > MAX_FILES) return refused(`it has over ${formatCount(MAX_FILES)} files`);

  const unchecked: string[] = [];
  let incomplete = false;
  const failed = (tool: string) => (): null => {
    incomplete = true;
    unchecked.push(`${tool} could not read this package.`);
    return null;
  };
  const linted = await runPublint(subject, manifest).catch(failed("publint"));
  const entries = typed ? typedEntries(subject, manifest) : [];
  if (entries.length > MAX_ENTRIES)
    unchecked.push(
      `Types were checked for the first ${MAX_ENTRIES} of ${formatCount(entries.length)} entry points.`,
    );
  // It brings a compiler of its own, which a package without types need not wait for.
  const typeProblems =
    entries.length > 0
      ? await import("./type-problems.ts")
          .then(({ findTypeProblems }) => findTypeProblems(subject, entries.slice(0, MAX_ENTRIES)))
          .catch(failed("arethetypeswrong"))
      : null;
  return { findings: shorten([...(linted ?? []), ...(typeProblems ?? [])]), typed, incomplete, unchecked };
}
