// The messages of the bridge, and how a well-formed one is recognised.

export const PLATFORMS = ["ios", "android", "web"] as const;
export type PlatformName = (typeof PLATFORMS)[number];

export interface MethodInfo {
  name: string;
  /** What a call gives as its `method`. */
  key: string | number;
  argumentsCount: number;
}

export interface Manifest {
  type: "manifest";
  modulesConstants: Record<string, object>;
  exportedMethods: Record<string, MethodInfo[]>;
  viewManagersNames: string[];
  supportedEvents?: Record<string, readonly string[]>;
  platform?: PlatformName;
  lock?: string;
}

export interface CallMessage {
  type: "call";
  id: number | string;
  module: string;
  method: MethodInfo["key"];
  args: unknown[];
}

export interface ViewMessage {
  type: "view";
  op: "create" | "update" | "drop";
  viewId: number;
  name?: string;
  props?: Record<string, unknown>;
}

export type Message =
  | { type: "hello"; lock?: string }
  | CallMessage
  | { type: "observe"; module: string; active: boolean }
  | ViewMessage
  | Manifest
  | { type: "result"; id: CallMessage["id"]; value: unknown }
  | { type: "error"; id: CallMessage["id"]; code: string | number; message: string }
  | { type: "event"; name: string; body: unknown; viewId?: number }
  | { type: "close"; reason: string };

type Check = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const text: Check = (value) => typeof value === "string";
const number: Check = (value) => typeof value === "number";
const key: Check = (value) => text(value) || number(value);

function oneOf(...choices: unknown[]): Check {
  return (value) => choices.includes(value);
}

function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && Array.from(value).every(check);
}

function recordOf(check: Check): Check {
  return (value) => isObject(value) && Object.values(value).every(check);
}

function shape(fields: Record<string, Check>): Check {
  const checks = Object.entries(fields);
  return (value) => isObject(value) && checks.every(([name, check]) => check(value[name]));
}

const SHAPES: Record<Message["type"], Check> = {
  hello: shape({ lock: optional(text) }),
  call: shape({ id: key, module: text, method: key, args: Array.isArray }),
  observe: shape({ module: text, active: oneOf(true, false) }),
  view: shape({
    op: oneOf("create", "update", "drop"),
    viewId: number,
    name: optional(text),
    props: optional(isObject),
  }),
  manifest: shape({
    modulesConstants: recordOf(isObject),
    exportedMethods: recordOf(listOf(shape({ name: text, key, argumentsCount: number }))),
    viewManagersNames: listOf(text),
    supportedEvents: optional(recordOf(listOf(text))),
    platform: optional(oneOf(...PLATFORMS)),
    lock: optional(text),
  }),
  result: shape({ id: key }),
  error: shape({ id: key, code: key, message: text }),
  event: shape({ name: text, viewId: optional(number) }),
  close: shape({ reason: text }),
};

export function isMessage(value: unknown): value is Message {
  if (!isObject(value) || typeof value.type !== "string" || !Object.hasOwn(SHAPES, value.type)) return false;
  return SHAPES[value.type as Message["type"]](value);
}
