// Writes formatted lines to the console, during the call.
import {
  BaseTransport,
  checkOptionNames,
  type Registration,
  type TransportOptions,
} from "./base-transport.ts";
import { DONE } from "./queue.ts";

const METHOD_BY_LEVEL = ["debug", "debug", "info", "warn", "error"] as const;

export class ConsoleTransport extends BaseTransport {
  static __register: Registration = { type: "transport", name: "console" };

  constructor(options: TransportOptions = {}) {
    checkOptionNames(options, ["level", "format"]);
    super(options);
  }

  override log(level: number, source: string, ...message: unknown[]): Promise<void> {
    console[METHOD_BY_LEVEL[level] ?? "log"](this.formatMessage(level, source, ...message));
    return DONE;
  }
}
