// Commander's help, with the settings left to `pkgstats settings` and the search box's forms shown as typed.
import { type Command, Help, type HelpConfiguration, type Option } from "commander";
import { ACCOUNT, PACKAGE } from "./declarations.ts";

export const SETTINGS_GROUP = "Settings:";

const plain = new Help();

const isForm = (command: Command): boolean => [PACKAGE, ACCOUNT].includes(command.name());

const termOf = (command: Command): string =>
  isForm(command) ? command.name() : plain.subcommandTerm(command).replace(" [options]", "");

const listed = (options: readonly Option[]): Option[] =>
  options.filter(({ helpGroupHeading }) => helpGroupHeading !== SETTINGS_GROUP);

// The settings stay visible to commander outside of help, so that it suggests them for a mistyped flag.
const WHEN_SHOWN: HelpConfiguration = {
  visibleOptions: (command) => listed(plain.visibleOptions(command)),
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
