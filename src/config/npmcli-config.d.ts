declare module "@npmcli/config" {
  export default class Config {
    constructor(options: Record<string, unknown>);
    load(): Promise<void>;
    get(key: string): unknown;
    /** The place that the value in force comes from. */
    find(key: string): string | null;
    readonly data: Map<string, { data: Record<string, unknown> }>;
    readonly flat: Record<string, unknown>;
  }
}

declare module "@npmcli/config/lib/definitions/index.js" {
  const exported: {
    definitions: { registry: { default: string } };
    flatten(data: Record<string, unknown>): Record<string, unknown>;
    shorthands: unknown;
  };
  export default exported;
}
