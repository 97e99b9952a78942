// Writes each message as one line of JSON.
import {
  BaseTransport,
  checkOptionNames,
  type Registration,
  type TransportOptions,
} from "./base-transport.ts";
import { levelName } from "./levels.ts";
import { appendLine, flushFile, prepareFile } from "./log-file.ts";
import { applyPlaceholders, isObject, joinValues } from "./message-text.ts";
import { DONE, queue } from "./queue.ts";
import { safeJson } from "./safe-json.ts";

export interface JsonLinesTransportOptions extends Pick<TransportOptions, "level"> {
  /** A file to append to. */
  path?: string;
  /** Takes each line, without its line break; a promise is awaited. Default `console.log`. */
  write?: (line: string) => unknown;
}

let lastStamp = { time: Number.NaN, text: "" };

function timestamp(time: number): string {
  if (time !== lastStamp.time) lastStamp = { time, text: new Date(time).toISOString() };
  return lastStamp.text;
}

export class JsonLinesTransport extends BaseTransport {
  static __register: Registration = { type: "transport", name: "json" };
  readonly path: string | undefined;
  private readonly write: (line: string) => unknown;

  constructor(options: JsonLinesTransportOptions = {}) {
    checkOptionNames(options, ["path", "write", "level"]);
    super(options);
    const { path, write = (line: string): void => console.log(line) } = options;
    if (typeof write !== "function") throw new TypeError('"write" must be a function.');
    if (path !== undefined && options.write) throw new TypeError('Give "path" or "write", not both.');
    this.path = path === undefined ? undefined : prepareFile(path);
    this.write = write;
  }

  /** Objects and errors that no placeholder takes go to `data`; all else makes up `text`. */
  override formatMessage(level: number, source: string, ...message: unknown[]): string {
    const words: unknown[] = [];
    const data: unknown[] = [];
    for (const value of applyPlaceholders(message)) (isObject(value) ? data : words).push(value);
    const head = `"time":"${timestamp(queue.callTime())}","level":${JSON.stringify(levelName(level))}`;
    const body = `"source":${JSON.stringify(source)},"text":${JSON.stringify(joinValues(words))}`;
    return data.length > 0 ? `{${head},${body},"data":${safeJson(data)}}` : `{${head},${body}}`;
  }

  override log(level: number, source: string, ...message: unknown[]): Promise<void> {
    const line = this.formatMessage(level, source, ...message);
    if (this.path !== undefined) {
      appendLine(this.path, line);
      return DONE;
    }
    const result = this.write(line);
    return isObject(result) && "then" in result ? (result as Promise<void>) : DONE;
  }

  override flush(): void {
    if (this.path !== undefined) flushFile(this.path);
  }
}
