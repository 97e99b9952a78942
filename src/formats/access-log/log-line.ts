// One line of a registry's access log, from Verdaccio or nginx.
import semver from "semver";
import { isPackageName, type PackageName } from "../../model/package/names.ts";
import { monthNumber, parseInstant } from "../catalogue/cell-values.ts";
import { isObject, tryParseObject } from "../text/json.ts";

export interface LoggedReply {
  kind: "reply";
  /** A GET that was answered with a whole body. */
  served: boolean;
  url: string;
  instant: string;
  /** What sets the request apart from others. Stored ids are hashes of it, so it must never change. */
  identity: string;
}

/** `arrival` is Verdaccio's note of a request not yet answered, and `notice` any other message of its own. */
export type LogLine = LoggedReply | { kind: "arrival" | "notice" };

const isScalar = (value: unknown): boolean => typeof value === "string" || typeof value === "number";

function parseVerdaccio(line: string): LogLine | null {
  const entry = tryParseObject(line);
  if (!entry) return null;
  const { request, bytes, status } = entry;
  // With `sub: "out"` Verdaccio is the client, fetching from an uplink.
  if (!isObject(request) || !isScalar(status) || entry.sub === "out") {
    if (entry.level === undefined || entry.msg === undefined) return null;
    return { kind: isObject(entry.req) ? "arrival" : "notice" };
  }
  const { method, url } = request;
  const instant = isScalar(entry.time) ? parseInstant(String(entry.time)) : null;
  if (typeof url !== "string" || !instant) return null;
  // Verdaccio logs a tarball request twice. The first line says 200 with no bytes out, whatever follows.
  const sentBody = !isObject(bytes) || (isScalar(bytes.out) && Number(bytes.out) > 0);
  const served = method === "GET" && Number(status) === 200 && sentBody && !entry.error;
  const identity = [instant, entry.hostname, entry.pid, entry.remoteIP, url].filter(isScalar).join(" ");
  return { kind: "reply", served, url, instant, identity };
}

// From the time to the user agent. Formats that add fields before or after these still match.
const COMBINED =
  /\[(\d\d)\/(\w{3})\/(\d{4}):([\d:]{8} [+-]\d{4})\]\s+"([^"]*)"\s+(\d{3})\s+(?:\d+|-)\s+"[^"]*"\s+"[^"]*"/;

function parseCombined(line: string): LogLine | null {
  const match = COMBINED.exec(line);
  if (!match) return null;
  const [fields, day, month = "", year, time, request = "", status] = match;
  const instant = parseInstant(`${year}-${monthNumber(month)}-${day} ${time}`);
  if (!instant) return null;
  const [method, url = ""] = request.split(" ");
  const identity = line.slice(0, match.index) + fields;
  return { kind: "reply", served: method === "GET" && status === "200", url, instant, identity };
}

/** Null for a line in neither format. */
export function parseLogLine(line: string): LogLine | null {
  // Docker's own files wrap each line of a container's output.
  const wrapped = line.startsWith('{"log":') ? tryParseObject(line)?.log : undefined;
  const text = typeof wrapped === "string" ? wrapped.trim() : line;
  if (text.startsWith("{")) return parseVerdaccio(text);
  // Compose, Kubernetes and the journal put a name or a time before each line.
  const start = text.indexOf(' {"');
  return parseCombined(text) ?? (start === -1 ? null : parseVerdaccio(text.slice(start + 1)));
}

function decodePath(url: string): string {
  try {
    return decodeURIComponent(url.split("?", 1)[0] ?? "");
  } catch {
    return "";
  }
}

/** Reads `[prefix]/[@scope/]name/-/[@scope/]name-version.tgz`. Null for any other address. */
export function parseTarballUrl(url: string): { name: PackageName; version: string } | null {
  const path = decodePath(url);
  const divide = path.lastIndexOf("/-/");
  if (divide === -1 || !path.endsWith(".tgz")) return null;
  const folders = path.slice(0, divide).split("/");
  const base = folders.at(-1) ?? "";
  const scope = folders.at(-2);
  const name = scope?.startsWith("@") ? `${scope}/${base}` : base;
  const file = path.slice(path.lastIndexOf("/") + 1, -".tgz".length);
  const version = file.startsWith(`${base}-`) ? semver.valid(file.slice(base.length + 1), true) : null;
  return version && isPackageName(name) ? { name, version } : null;
}
