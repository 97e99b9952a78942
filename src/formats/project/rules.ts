// Reads the `project` key of a project's pkgstats.config.json.
import { join } from "node:path";
import { isDay } from "../../model/day.ts";
import { splitSpec } from "../../model/package/names.ts";
import { isRange } from "../../model/package/versions.ts";
import { licensesIn } from "../../model/project/licenses.ts";
import { PROBLEM_KINDS } from "../../model/project/problem.ts";
import { type IgnoreRule, NO_RULES, type Rules } from "../../model/project/rules.ts";
import { isObject, type JsonObject } from "../text/json.ts";
import { openIfPresent } from "./disk.ts";
import { inFile, type ProjectFile, textOrNull } from "./file.ts";

const CONFIG_FILE = "pkgstats.config.json";
const KINDS = [...PROBLEM_KINDS, "unchecked"] as const;
const EXAMPLE = '{"id": "GHSA-…", "reason": "Never given user input", "expires": "2027-01-31"}';

/** A misspelt key would leave a rule out without a word. */
function refuseOtherKeys(
  file: ProjectFile,
  json: JsonObject,
  path: string[],
  known: readonly string[],
): void {
  const other = Object.keys(json).find((key) => !known.includes(key));
  if (other)
    throw file.fault([...path, other], json[other], `It is not a rule's key. Use ${known.join(", ")}.`);
}

function readIgnore(file: ProjectFile, entry: unknown, index: number): IgnoreRule {
  const path = ["project", "ignore", `${index}`];
  const incomplete = (fix: string): Error =>
    file.fault(["project", "ignore"], [], `Its entry ${index + 1} ${fix}, as in ${EXAMPLE}.`);
  if (!isObject(entry)) throw incomplete("must be an object");
  refuseOtherKeys(file, entry, path, ["id", "package", "kind", "reason", "expires"]);
  const wrong = (key: string, fix: string): Error => file.fault([...path, key], entry[key], fix);
  const id = textOrNull(typeof entry.id === "number" ? `${entry.id}` : entry.id);
  const target = textOrNull(entry.package);
  const [name, range] = target ? splitSpec(target) : [null, null];
  const kind = KINDS.find((each) => each === entry.kind) ?? null;
  const reason = textOrNull(entry.reason);
  if (entry.kind !== undefined && !kind) throw wrong("kind", `Use one of ${KINDS.join(", ")}.`);
  if (entry.id !== undefined && !id) throw wrong("id", "Write an advisory's id in quotes.");
  if ((entry.package !== undefined && !name) || (range && !isRange(range)))
    throw wrong("package", 'Write a name, or a name and a range such as "left-pad@^1".');
  if (!id && !name && !kind) throw incomplete("needs an id, a package or a kind");
  if (!reason) throw incomplete("needs a reason");
  if (entry.expires === undefined) throw incomplete("needs the day on which it expires");
  if (!isDay(entry.expires)) throw wrong("expires", "Write a day as YYYY-MM-DD.");
  return { id, name, range, kind, reason, expires: entry.expires };
}

function readLicenses(file: ProjectFile, value: unknown): string[] | null {
  if (value === undefined) return null;
  return [value].flat().flatMap((expression) => {
    const licenses = typeof expression === "string" && licensesIn(expression);
    if (licenses) return licenses;
    throw file.fault(
      ["project", "allowedLicenses"],
      expression,
      'Write SPDX expressions, such as "MIT OR Apache-2.0".',
    );
  });
}

function rulesIn(file: ProjectFile): Rules {
  const { project = {} } = file.json;
  if (!isObject(project)) throw file.fault(["project"], project, "Write an object.");
  refuseOtherKeys(file, project, ["project"], ["ignore", "allowedLicenses"]);
  const { ignore = [], allowedLicenses } = project;
  if (!Array.isArray(ignore))
    throw file.fault(["project", "ignore"], ignore, `Write a list, such as [${EXAMPLE}].`);
  return {
    ...NO_RULES,
    ignore: ignore.map((entry, index) => readIgnore(file, entry, index)),
    licenses: readLicenses(file, allowedLicenses),
  };
}

export async function readRules(root: string): Promise<Rules> {
  const file = await openIfPresent(root, CONFIG_FILE);
  return file ? inFile(join(root, CONFIG_FILE), () => rulesIn(file)) : NO_RULES;
}
