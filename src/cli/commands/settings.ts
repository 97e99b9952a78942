// pkgstats settings: every setting, and which are set. Secrets are never shown.
import { DEFINITIONS, type Definition, flagOf, SETTING_KEYS, variableOf } from "../../config/definitions.ts";
import { readGiven } from "../../config/sources.ts";
import { hangingIndent, labelled, wrapped } from "../output/layout.ts";
import { present } from "../output/screen.ts";
import { accent, type Line, stacked, strong, type Text } from "../output/text.ts";
import type { Call } from "../program/call.ts";

const SIDE_BY_SIDE_FROM = 70;

const PRECEDENCE =
  "A flag (--downloads-url) beats a variable (PKGSTATS_DOWNLOADS_URL), which beats pkgstats.config.json (downloadsUrl), which beats npm's configuration. Keep secrets out of flags, which other users of the machine can see.";

interface Described {
  flag: string;
  variable: string;
  key: string;
  help: string;
  /** `null` when it is not set. */
  value: string | null;
}

const shown = (value: unknown): string =>
  typeof value === "boolean" ? (value ? "on" : "off") : String(value);

function view(settings: readonly Described[], width: number): Line[] {
  const pairs = settings.map(({ flag, help, value }): [string, Text] => [
    flag,
    [help, value && accent(` = ${value}`)],
  ]);
  return stacked(
    width >= SIDE_BY_SIDE_FROM
      ? labelled(pairs, width)
      : pairs.flatMap(([flag, text]) => [strong(flag), ...hangingIndent("  ", text, width)]),
    wrapped(PRECEDENCE, width),
  );
}

export async function run({ options, sources }: Call): Promise<void> {
  const given = readGiven(sources);
  const settings = SETTING_KEYS.map((key): Described => {
    const { help, secret }: Definition = DEFINITIONS[key];
    const value = given[key] === undefined ? null : secret ? "(hidden)" : shown(given[key]);
    return { flag: flagOf(key), variable: variableOf(key), key, help, value };
  });
  present(options, { settings }, (width) => view(settings, width));
}
