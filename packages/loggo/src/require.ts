// What `require` gives: the Logger class, carrying the named exports.
import { BaseTransport, ConsoleTransport, FileTransport, JsonLinesTransport, Logger } from "./index.ts";

export default Object.assign(Logger, {
  default: Logger,
  Logger,
  BaseTransport,
  ConsoleTransport,
  FileTransport,
  JsonLinesTransport,
});
