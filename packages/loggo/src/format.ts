// Lays out a line, from a template or a function.
import { levelName } from "./levels.ts";

/** What a format function gets. The time is local, and that of the call. */
export interface FormatFields {
  level: number;
  text: string;
  source: string;
  y: number;
  /** The month, from 1. */
  m: number;
  d: number;
  h: number;
  /** The minute. */
  i: number;
  s: number;
  ms: number;
  /** Minutes east of UTC. */
  z: number;
}

/** A template such as `[{level}] {text}`, or a function that returns the line. */
export type Format = string | ((fields: FormatFields) => string);

const TEMPLATE_PART = /\{\{|\}\}|\{(level|text|source|ms|[ymdhisz])\}/g;

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");

function offsetText(minutesEast: number): string {
  const minutes = Math.abs(minutesEast);
  return `${minutesEast < 0 ? "-" : "+"}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
}

function fieldText(fields: FormatFields, name: keyof FormatFields): string {
  if (name === "text" || name === "source") return fields[name];
  if (name === "level") return levelName(fields.level);
  if (name === "z") return offsetText(fields.z);
  return pad(fields[name], name === "y" ? 4 : name === "ms" ? 3 : 2);
}

export function fieldsOf(level: number, source: string, text: string, time: number): FormatFields {
  const date = new Date(time);
  return {
    level,
    text,
    source,
    y: date.getFullYear(),
    m: date.getMonth() + 1,
    d: date.getDate(),
    h: date.getHours(),
    i: date.getMinutes(),
    s: date.getSeconds(),
    ms: date.getMilliseconds(),
    // Negating would give -0 in UTC.
    z: 0 - date.getTimezoneOffset(),
  };
}

export function formatLine(format: Format, fields: FormatFields): string {
  if (typeof format === "function") return format(fields);
  return format.replace(TEMPLATE_PART, (part, name?: keyof FormatFields) =>
    name ? fieldText(fields, name) : part.charAt(0),
  );
}
