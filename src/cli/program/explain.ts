// Any error that ends a command, as words on stderr and an exit status.
import { SettingError } from "../../config/sources.ts";
import { InputError } from "../../model/input-error.ts";
import { BotError } from "../../services/bot/bot-error.ts";
import { StoreError } from "../../store/database.ts";
import { UpstreamError } from "../../upstream/upstream-error.ts";
import { printStatus } from "../output/screen.ts";
import { bad, dim } from "../output/text.ts";
import { EXIT, Failure } from "./exit.ts";
import { UsageError } from "./usage.ts";

const WRONG_USAGE = [UsageError, SettingError];
const EXPECTED = [...WRONG_USAGE, Failure, InputError, StoreError, UpstreamError, BotError];

const isSystemError = (error: unknown): boolean => error instanceof Error && "syscall" in error;

export function explain(error: unknown): number {
  if (isSystemError(error) || EXPECTED.some((kind) => error instanceof kind)) {
    const [cause, ...advice] = (error as Error).message.split("\n");
    printStatus(bad(cause), ...advice);
    return WRONG_USAGE.some((kind) => error instanceof kind) ? EXIT.wrongUsage : EXIT.failed;
  }
  const trace = error instanceof Error ? (error.stack ?? error.message) : String(error);
  printStatus(bad("Pkg Stats met a fault of its own:"), ...trace.split("\n").map((each) => dim(each)));
  return EXIT.failed;
}
