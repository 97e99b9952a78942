import { BaseTransport, Logger } from "../src/index.ts";

export class Recorder extends BaseTransport {
  lines = [];
  log(level, source, ...message) {
    this.lines.push(this.formatMessage(level, source, ...message));
  }
}

/** A logger with one more transport, which takes every level and formats only the text. */
export function recordedLogger(transport = new Recorder(), settings = {}) {
  const logger = new Logger("db");
  logger.transports.recorder = Object.assign(transport, { level: 0, format: "{text}", ...settings });
  return { logger, transport, lines: transport.lines };
}
