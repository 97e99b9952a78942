export { BaseTransport, type Registration, type TransportOptions } from "./base-transport.ts";
export { ConsoleTransport } from "./console-transport.ts";
export { FileTransport, type FileTransportOptions } from "./file-transport.ts";
export type { Format, FormatFields } from "./format.ts";
export { JsonLinesTransport, type JsonLinesTransportOptions } from "./json-lines-transport.ts";
export type { Level } from "./levels.ts";
export { Logger, Logger as default } from "./logger.ts";
export type { Transports } from "./router.ts";
