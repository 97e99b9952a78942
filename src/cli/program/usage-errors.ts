// Commander's refusals, as a sentence and what to type instead.
import type { Command, CommanderError } from "commander";
import { isPackageName } from "../../model/package/names.ts";
import { isWithinSlips } from "../../model/search/typos.ts";
import { UsageError } from "./usage.ts";

/** How npm and its peers spell `pkg:`. */
const LOOK_UP_WORDS = ["pkg", "package", "view", "info", "show"];

function unknownCommand([typed = "", next = "<name>"]: string[], commands: string[]): string {
  const word = typed.toLowerCase();
  // Commander's own suggestion is too eager: it takes `react` for `search`.
  const near = commands.find(
    (name) =>
      isWithinSlips(word, name, word.length > 5 ? 2 : 1) || (word.length > 2 && name.startsWith(word)),
  );
  if (near) return `Did you mean ${near}?`;
  if (word === "version") return "Did you mean --version?";
  if (LOOK_UP_WORDS.includes(word)) return `Did you mean pkg:${next}?`;
  return isPackageName(typed) ? `For the package, write pkg:${typed}.` : "";
}

export function toUsageError({ code, message }: CommanderError, program: Command): UsageError {
  const [cause = "", suggestion = ""] = message.replace(/^error: /, "").split("\n");
  const sentence = cause.charAt(0).toUpperCase() + cause.slice(1).replace(/\.?$/, ".");
  const [first = ""] = program.args;
  const commands = program.commands.map((command) => command.name());
  if (code === "commander.unknownCommand" && !commands.includes(first)) {
    const advice = unknownCommand(program.args, [...commands.filter((name) => !name.includes("<")), "help"]);
    return new UsageError(`${sentence} ${advice}\nFor the commands: pkgstats --help`);
  }
  const command = commands.includes(first) && first !== "serve" ? `${first.replace(/[<>]/g, "")} ` : "";
  return new UsageError(`${sentence} ${suggestion.slice(1, -1)}\nFor help: pkgstats ${command}--help`);
}
