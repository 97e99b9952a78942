// Commander's help, with the settings left to `pkgstats settings` and the search box's forms shown as typed.
import { type Command, Help, type HelpConfiguration, type Option } from "commander";
import { ACCOUNT, PACKAGE, SERVE } from "./declarations.ts";

export const SETTINGS_GROUP = "Settings:";

const NARROWEST_BESIDE = 34;

const plain = new Help();
const withGlobals = Object.assign(new Help(), { showGlobalOptions: true });

const isForm = (command: Command): boolean => [PACKAGE, ACCOUNT].includes(command.name());

const termOf = (command: Command): string =>
  isForm(command) ? command.name() : plain.subcommandTerm(command).replace(" [options]", "");

const listed = (options: readonly Option[]): Option[] =>
  options.filter(({ helpGroupHeading }) => helpGroupHeading !== SETTINGS_GROUP);

/** `--json` belongs to the program, and is listed for each command that prints an answer. */
function optionsOf(command: Command): Option[] {
  const answers = command.commands.length === 0 && command.name() !== SERVE;
  const json = answers ? withGlobals.visibleGlobalOptions(command) : [];
  return listed(plain.visibleOptions(command)).toSpliced(
    -1,
    0,
    ...json.filter(({ long }) => long === "--json"),
  );
}

/** Where two columns would leave the second a few words wide, it goes below the first. */
function formatItem(this: Help, term: string, termWidth: number, text: string, helper: Help): string {
  const width = helper.helpWidth ?? 80;
  if (!text || width - termWidth >= NARROWEST_BESIDE)
    return plain.formatItem.call(this, term, termWidth, text, helper);
  return `  ${term}\n${helper.boxWrap(text, width - 4).replace(/^/gm, "    ")}`;
}

// The settings stay visible to commander outside of help, so that it suggests them for a mistyped flag.
const WHEN_SHOWN: HelpConfiguration = {
  visibleOptions: optionsOf,
  formatItem,
  subcommandTerm: termOf,
  commandUsage: (command) =>
    isForm(command) ? `pkgstats ${command.name()} [options]` : plain.commandUsage(command),
};

export const HELP: HelpConfiguration = {
  minWidthToWrap: 20,
  formatHelp: (command, helper) => plain.formatHelp(command, Object.assign(helper, WHEN_SHOWN)),
};

export const examplesText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  pkgstats ${example}`).join("\n")}`;
