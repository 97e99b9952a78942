// Appends formatted lines to a file.
import {
  BaseTransport,
  checkOptionNames,
  type Registration,
  type TransportOptions,
} from "./base-transport.ts";
import { appendLine, flushFile, prepareFile } from "./log-file.ts";
import { DONE } from "./queue.ts";

export interface FileTransportOptions extends TransportOptions {
  path: string;
}

export class FileTransport extends BaseTransport {
  static __register: Registration = { type: "transport", name: "file" };
  readonly path: string;

  constructor(options: FileTransportOptions) {
    checkOptionNames(options ?? {}, ["path", "level", "format"]);
    super(options);
    this.path = prepareFile(options?.path);
  }

  override log(level: number, source: string, ...message: unknown[]): Promise<void> {
    appendLine(this.path, this.formatMessage(level, source, ...message));
    return DONE;
  }

  override flush(): void {
    flushFile(this.path);
  }
}
