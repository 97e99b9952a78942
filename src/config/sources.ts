// Reads settings from flags, variables and the config file, in that order of precedence.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, quote } from "../model/input-error.ts";
import { isWithinSlips } from "../model/search/typos.ts";
import {
  DEFINITIONS,
  type Definition,
  flagOf,
  type Given,
  SETTING_KEYS,
  type SettingKey,
  variableOf,
} from "./definitions.ts";
import { Expected } from "./values.ts";

const CONFIG_FILE = "pkgstats.config.json";
const PREFIX = "PKGSTATS_";

/** A setting that cannot be used. The program stops. */
export class SettingError extends InputError {}

export interface Sources {
  flags?: Partial<Record<SettingKey, unknown>>;
  env: NodeJS.ProcessEnv;
  cwd: string;
  /** A project whose own registries apply: its folder, and those that it names for Yarn or Bun, in npm's terms. */
  project?: { root: string; options: Record<string, string> };
}

const lettersOf = (name: string): string => name.replace(/[^a-z]/gi, "").toLowerCase();

/** The setting that a name which is none was probably meant to be. */
const meantBy = (name: string): SettingKey | undefined =>
  SETTING_KEYS.find((key) => isWithinSlips(lettersOf(name), lettersOf(key), key.length > 8 ? 2 : 1));

/** A misspelt token would leave the site open. Other names pass, since platforms set their own with this prefix. */
function refuseMisspeltVariables(env: NodeJS.ProcessEnv): void {
  const known = SETTING_KEYS.map(variableOf);
  for (const name of Object.keys(env)) {
    const meant = name.startsWith(PREFIX) && !known.includes(name) && meantBy(name.slice(PREFIX.length));
    if (meant) throw new SettingError(`${name} is not a setting. Did you mean ${variableOf(meant)}?`);
  }
}

function readConfigText(path: string): string {
  try {
    const bytes = readFileSync(path);
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
    return new TextDecoder(encoding).decode(bytes);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return "{}";
    throw new SettingError(`${CONFIG_FILE} cannot be read (${code}).`);
  }
}

function readConfigFile(cwd: string): Record<string, unknown> {
  const text = readConfigText(join(cwd, CONFIG_FILE));
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (error) {
    // The parser's own message quotes the file, which may hold secrets.
    const position = /position (\d+)/.exec(String(error))?.[1];
    const where = position ? ` on line ${text.slice(0, Number(position)).split(/\r\n?|\n/).length}` : "";
    throw new SettingError(`${CONFIG_FILE} is not valid JSON${where}.`);
  }
  if (typeof parsed !== "object" || parsed === null || Array.isArray(parsed)) {
    throw new SettingError(`${CONFIG_FILE} must hold one JSON object.`);
  }
  // `project` holds the rules of the project in this folder.
  const unknown = Object.keys(parsed).find((key) => key !== "project" && !Object.hasOwn(DEFINITIONS, key));
  if (unknown === undefined) return parsed as Record<string, unknown>;
  const meant = meantBy(unknown);
  const advice = meant ? `Did you mean ${meant}?` : "Run pkgstats settings for the list.";
  throw new SettingError(`${CONFIG_FILE} has ${quote(unknown)}, which is not a setting. ${advice}`);
}

function readSetting(definition: Definition, source: string, value: unknown): unknown {
  const text = [value].flat().some((part) => typeof part === "object") ? null : String(value).trim();
  try {
    if (text === null) throw new Expected("text, a number, true or false");
    return definition.read(text);
  } catch (error) {
    if (!(error instanceof Expected)) throw error;
    const mayHoldPassword = text?.includes("@") && text.includes(":");
    const shown = definition.secret || text === null || mayHoldPassword ? "wrong" : quote(text);
    throw new SettingError(`${source} is ${shown}: it must be ${error.message}.`);
  }
}

export function readGiven({ flags = {}, env, cwd }: Sources): Given {
  refuseMisspeltVariables(env);
  const file = readConfigFile(cwd);
  const entries = SETTING_KEYS.map((key) => {
    const candidates: [source: string, value: unknown][] = [
      [flagOf(key), flags[key]],
      [variableOf(key), env[variableOf(key)]],
      [`${key} in ${CONFIG_FILE}`, file[key]],
    ];
    const set = candidates.find(([, value]) => String(value ?? "").trim() !== "");
    return [key, set && readSetting(DEFINITIONS[key], ...set)];
  });
  return Object.fromEntries(entries);
}
