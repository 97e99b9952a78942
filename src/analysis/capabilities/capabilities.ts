// What a package's own files can do. Its dependencies are packages of their own.
import { posix } from "node:path";
import { CAPABILITY_KINDS, type Capability, type CapabilityScan } from "../../model/checks/capabilities.ts";
import { formatBytes } from "../../model/text/format.ts";
import { listInWords } from "../../model/text/text.ts";
import { parseManifestFile } from "../manifest-file.ts";
import type { AnalysisInput } from "../package-files.ts";
import { auxiliaryFiles, namedByManifest } from "./auxiliary-files.ts";
import { type FileScan, scanFile } from "./scan-file.ts";

const MAX_FILE_BYTES = 4_000_000;
const MAX_TOTAL_BYTES = 25_000_000;
const MAX_LISTED = 200;

const SOURCE = /\.[cm]?[jt]sx?$/i;
const DECLARATIONS = /\.d\.[cm]?ts$/;
const OTHER_LANGUAGES = /\.(?:wasm|sh|bash|ps1|bat|cmd|py)$/i;
const NEVER_CODE = /\.(?:json|css|map|md)$/i;
/** ELF, and Mach-O in its 64-bit and universal forms. */
const EXECUTABLE_MAGIC = new Set(["7f454c46", "cffaedfe", "cafebabe"]);

const GAPS = {
  large: `Files over ${formatBytes(MAX_FILE_BYTES)} were not read for capabilities`,
  late: `Only ${formatBytes(MAX_TOTAL_BYTES)} of code is read for capabilities, which left out`,
  deep: "Code that is nested too deeply to parse was not read for capabilities",
  other: "WebAssembly and scripts in other languages were not read for capabilities",
  computed: "Modules whose names are computed at run time could not be followed, in",
};
type Gap = keyof typeof GAPS;
const UNREAD: Gap[] = ["large", "late", "deep"];

const headOf = (bytes: Uint8Array, length: number): Buffer => Buffer.from(bytes.subarray(0, length));

function nativeFile(path: string, bytes: Uint8Array): FileScan["found"][number] | null {
  if (path === "binding.gyp") return { kind: "native", line: 1, evidence: "an addon built on install" };
  if (path.endsWith(".node")) return { kind: "native", line: null, evidence: "a compiled addon" };
  const compiled = /\.(?:exe|dll)$/i.test(path) || EXECUTABLE_MAGIC.has(headOf(bytes, 4).toString("hex"));
  return compiled ? { kind: "native", line: null, evidence: "a compiled program" } : null;
}

function languageOf(path: string, bytes: Uint8Array, named: boolean): "javascript" | "other" | null {
  if (SOURCE.test(path)) return DECLARATIONS.test(path) && !named ? null : "javascript";
  const [shebang] = /^#!.*/.exec(headOf(bytes, 100).toString()) ?? [];
  if (shebang) return /node|bun|deno|tsx/.test(shebang) ? "javascript" : "other";
  if (OTHER_LANGUAGES.test(path)) return "other";
  // Node runs a file of any other ending as JavaScript.
  return named && !NEVER_CODE.test(path) && !bytes.subarray(0, 1000).includes(0) ? "javascript" : null;
}

function shorten(all: readonly Capability[]): Pick<CapabilityScan, "capabilities" | "omitted"> {
  const omitted: CapabilityScan["omitted"] = {};
  const capabilities = CAPABILITY_KINDS.flatMap((kind) => {
    const places = all.filter((found) => found.kind === kind);
    if (places.length > MAX_LISTED) omitted[kind] = places.length - MAX_LISTED;
    return places.sort((a, b) => Number(a.auxiliary) - Number(b.auxiliary)).slice(0, MAX_LISTED);
  });
  return { capabilities, omitted };
}

export async function scanCapabilities({
  packages: [{ files }],
}: AnalysisInput<unknown>): Promise<CapabilityScan> {
  const manifest = parseManifestFile(files.get("package.json")) ?? {};
  const named = new Set(
    namedByManifest(manifest)
      .filter((path) => !DECLARATIONS.test(path))
      .map((path) => posix.normalize(path)),
  );
  const found: Omit<Capability, "auxiliary">[] = [];
  const mentions = new Map<string, string[]>();
  const gaps = { large: [], late: [], deep: [], other: [], computed: [] } as Record<Gap, string[]>;
  let bytesRead = 0;

  function read(file: string, bytes: Uint8Array): Gap | null {
    if (bytes.length > MAX_FILE_BYTES) return "large";
    if (bytesRead + bytes.length > MAX_TOTAL_BYTES) return "late";
    bytesRead += bytes.length;
    try {
      const scan = scanFile(file, new TextDecoder().decode(bytes));
      for (const place of scan.found) found.push({ ...place, file });
      mentions.set(file, scan.mentions);
      for (const mention of scan.mentions) {
        const target = posix.join(posix.dirname(file), mention);
        if (!named.has(target) && files.has(target)) queue.add(target);
        named.add(target);
      }
      return scan.loadsComputed ? "computed" : null;
    } catch (error) {
      if (error instanceof RangeError) return "deep";
      throw error;
    }
  }

  // Entry points go first, so that the limit falls on the rest.
  const paths = [...files.keys()].sort(
    (a, b) => Number(named.has(b)) - Number(named.has(a)) || (a < b ? -1 : 1),
  );
  const queue = new Set(paths);
  const done = new Set<string>();
  for (const file of queue) {
    queue.delete(file);
    const bytes = files.get(file);
    if (!bytes || done.has(file)) continue;
    const native = nativeFile(file, bytes);
    const language = native ? null : languageOf(file, bytes, named.has(file));
    if (native) found.push({ ...native, file });
    if (native || language) done.add(file);
    const gap = language === "javascript" ? read(file, bytes) : language;
    if (gap) gaps[gap].push(file);
  }

  const auxiliary = auxiliaryFiles(paths, manifest, mentions);
  const inRealCode = (gap: Gap): string[] => gaps[gap].filter((file) => !auxiliary.has(file));
  return {
    ...shorten(found.map((place) => ({ ...place, auxiliary: auxiliary.has(place.file) }))),
    filesRead: mentions.size,
    incomplete: UNREAD.some((gap) => inRealCode(gap).length > 0),
    unchecked: (Object.keys(GAPS) as Gap[]).flatMap((gap) =>
      inRealCode(gap).length > 0 ? [`${GAPS[gap]}: ${listInWords(inRealCode(gap))}.`] : [],
    ),
  };
}
