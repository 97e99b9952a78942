// The program: a command line in, an exit status out.
import { flushOutput, tolerateClosedPipes } from "./program/exit.ts";
import { runCommandLine } from "./program/program.ts";

const explain = async (error: unknown): Promise<number> =>
  (await import("./program/explain.ts")).explain(error);

export async function main(argv: string[]): Promise<number> {
  tolerateClosedPipes();
  const status = await runCommandLine(argv).catch(explain);
  await flushOutput();
  return status;
}
