// Checking what was typed, before anything is opened.
import { InvalidArgumentError, Option } from "commander";
import { InputError } from "../../model/input-error.ts";

/** The command line itself is wrong. */
export class UsageError extends Error {}

export function rethrowAsUsage(error: unknown): never {
  throw error instanceof InputError ? new UsageError(error.message) : error;
}

/** Runs a parser of the model on an argument, so that its refusal counts as wrong usage. */
export function checked<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    return rethrowAsUsage(error);
  }
}

export const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices);

export const count = (flags: string, help: string, fallback: number, most: number): Option =>
  new Option(flags, help).default(fallback).argParser((text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  });

export const wholeNumber = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((text) => {
    if (/^\d{1,15}$/.test(text)) return Number(text);
    throw new InvalidArgumentError("It must be a whole number from 0 up.");
  });

export const pagingOptions = (size: number, largest: number): Option[] => [
  count("--page <n>", "the page to show", 1, 1_000_000),
  count("--size <n>", `packages on a page, up to ${largest}`, size, largest),
];
