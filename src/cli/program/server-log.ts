// The server's log on stdout: JSON lines, or readable ones on a terminal.
import pino, { type DestinationStream, type LevelWithSilent, type Logger } from "pino";
import { wantsColour } from "../output/paint.ts";

/** A full disk loses lines, and does not end the server. Up to a megabyte of them wait for room. */
const jsonLines = (): DestinationStream =>
  pino.destination({ sync: true, maxLength: 1_000_000 }).on("error", () => {});

async function readableLines(): Promise<DestinationStream> {
  const { default: pretty } = await import("pino-pretty");
  return pretty({
    colorize: wantsColour(process.stdout),
    translateTime: "SYS:HH:MM:ss",
    ignore: "pid,hostname",
    singleLine: true,
    sync: true,
  });
}

export async function createServerLog(level: LevelWithSilent, forceJson = false): Promise<Logger> {
  return pino(
    { level, timestamp: pino.stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    process.stdout.isTTY && !forceJson ? await readableLines() : jsonLines(),
  );
}
