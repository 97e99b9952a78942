import { deepEqual, equal } from "node:assert/strict";
import Logger, { BaseTransport as Named } from "@pkgstats/loggo";
import BaseTransport from "@pkgstats/loggo/BaseTransport";

equal(BaseTransport, Named);

const lines: string[] = [];
class Recorder extends BaseTransport {
  override async log(level: number, source: string, ...message: unknown[]): Promise<void> {
    lines.push(this.formatMessage(level, source, ...message));
  }
}

const logger: Logger = new Logger("db");
const recorder = new Recorder();
recorder.level = "INFO";
logger.transports.recorder = recorder;
logger.warn("slow").then(() => deepEqual(lines, ["[Warning][db]slow"]));

// @ts-expect-error: there is no such method.
logger.shout;
