// Turns a command line into a run of one command.
import { Command, CommanderError, Option } from "commander";
import own from "../../../package.json" with { type: "json" };
import { DEFINITIONS, type Definition, flagOf, SETTING_KEYS } from "../../config/definitions.ts";
import { columnsOf } from "../output/screen.ts";
import { ACCOUNT, type Declaration, EXAMPLES, GROUPS, PACKAGE, SERVE } from "./declarations.ts";
import { EXIT } from "./exit.ts";
import { examplesText, HELP, SETTINGS_GROUP } from "./help.ts";

const HELP_FLAGS = ["-h", "--help"];

/** Help is prose, so it wraps even in a pipe. */
function helpWidth(stream: NodeJS.WriteStream): number {
  const columns = columnsOf(stream);
  return Number.isFinite(columns) ? columns : 80;
}

function declare(parent: Command, { name, args, summary, more, ...rest }: Declaration): Command {
  const sentence = `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`;
  const command = parent
    .command(name)
    .summary(summary)
    .description(more ? `${sentence} ${more}` : sentence);
  if (args) command.arguments(args);
  for (const option of rest.options ?? []) command.addOption(option);
  for (const child of rest.commands ?? []) declare(command, child);
  if (rest.examples) command.addHelpText("after", examplesText(rest.examples));
  const { load } = rest;
  if (!load) return command.helpCommand(false);
  return command.action(async () => {
    const { json, ...flags } = command.optsWithGlobals();
    const sources = { flags, env: process.env, cwd: process.cwd() };
    const options = { ...command.opts(), json };
    await (await load()).run({ name, args: command.args, options: options as never, sources });
  });
}

function createProgram(): Command {
  const program = new Command("pkgstats")
    .description(own.description)
    .usage("[command] [options]")
    .option("--json", "print the answer as JSON, as the API gives it")
    .version(own.version, "-v, --version", "print the version")
    .helpOption(HELP_FLAGS.join(", "), "show this help")
    .configureHelp(HELP)
    .configureOutput({
      outputError: () => {},
      getOutHelpWidth: () => helpWidth(process.stdout),
      getErrHelpWidth: () => helpWidth(process.stderr),
    })
    .exitOverride()
    .addHelpText("after", examplesText(EXAMPLES));
  for (const key of SETTING_KEYS) {
    const { toggle }: Definition = DEFINITIONS[key];
    program.addOption(new Option(flagOf(key) + (toggle ? "" : " <value>")).helpGroup(SETTINGS_GROUP));
  }
  for (const [heading, declarations] of Object.entries(GROUPS)) {
    for (const declaration of declarations) declare(program, declaration).helpGroup(heading);
  }
  return program.commandsGroup("Run it:").helpCommand("help [command]", "show a command's help");
}

/** The site and the search box's forms are run without naming a command. */
function impliedCommand(program: Command, argv: string[]): string | null {
  const { operands, unknown } = program.parseOptions(argv);
  const [first] = operands;
  if (first === undefined) return unknown.some((arg) => HELP_FLAGS.includes(arg)) ? null : SERVE;
  if (/^(pkg:|@.*\/)/i.test(first)) return PACKAGE;
  return first.startsWith("@") ? ACCOUNT : null;
}

/** `help x` is `x --help`, which also serves the forms, nested commands and mistakes. */
function withHelpAsFlag(argv: string[]): string[] {
  const [first, ...rest] = argv;
  if (first !== "help") return argv;
  return [...rest.map((word) => (word === "pkg" ? PACKAGE : word)), "--help"];
}

/** Resolves to the exit status, or rejects with what went wrong. */
export async function runCommandLine(typed: string[]): Promise<number> {
  const argv = withHelpAsFlag(typed);
  const program = createProgram();
  try {
    const implied = impliedCommand(program, argv);
    await program.parseAsync(implied ? [implied, ...argv] : argv, { from: "user" });
    return EXIT.done;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return EXIT.done;
    if (error.code === "commander.help") return EXIT.wrongUsage;
    throw (await import("./usage-errors.ts")).toUsageError(error, program);
  }
}
