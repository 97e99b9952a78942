// Readers for the kinds of value that settings take. Each throws what it expected instead.
import { isIP } from "node:net";

export type Reader<T> = (text: string) => T;

export class Expected extends Error {}

export const text: Reader<string> = (value) => value;

export const list: Reader<string[]> = (value) => value.split(/[\s,]+/).filter(Boolean);

export const onOff: Reader<boolean> = (value) => {
  if (/^(on|true|yes|1)$/i.test(value)) return true;
  if (/^(off|false|no|0)$/i.test(value)) return false;
  throw new Expected("on or off");
};

export const number =
  (least: number, most: number, { whole = false } = {}): Reader<number> =>
  (value) => {
    const parsed = (whole ? /^\d+$/ : /^\d*\.?\d+$/).test(value) ? Number(value) : Number.NaN;
    if (parsed >= least && parsed <= most) return parsed;
    throw new Expected(`a ${whole ? "whole " : ""}number from ${least} to ${most}`);
  };

export const oneOf =
  <T extends string>(...choices: T[]): Reader<T> =>
  (value) => {
    const choice = choices.find((candidate) => candidate === value.toLowerCase());
    if (choice) return choice;
    throw new Expected(`one of ${choices.join(", ")}`);
  };

export const address: Reader<string> = (value) => {
  if (/^https?:$/.test(URL.parse(value)?.protocol ?? "")) return value;
  throw new Expected("an address that starts with http:// or https://");
};

/** Without its closing slash. */
export const baseAddress: Reader<string> = (value) => {
  if (/[?#]|^\w+:\/\/[^/]*@/.test(address(value)))
    throw new Expected("an address without a user, a password, ? or #");
  return value.replace(/\/+$/, "");
};

export const registries: Reader<string[]> = (value) =>
  list(value).map((each) => `${new URL(baseAddress(each)).href.replace(/\/$/, "")}/`);

/** An IPv6 address loses its brackets. */
export const host: Reader<string> = (value) => {
  const bare = value.replace(/^\[(.*)\]$/, "$1");
  if (isIP(bare) || /^[\w.-]+$/.test(bare)) return bare;
  throw new Expected("an IP address or a host name, without a scheme or a port");
};

function isProxy(entry: string): boolean {
  const [, ip = "", bits = "1"] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
  const mostBits = { 4: 32, 6: 128 }[isIP(ip)] ?? 0;
  return /^(loopback|linklocal|uniquelocal)$/.test(entry) || (Number(bits) >= 1 && Number(bits) <= mostBits);
}

export const proxies: Reader<string[]> = (value) => {
  if (list(value).every(isProxy)) return list(value);
  throw new Expected("the proxies' addresses or ranges, such as 10.0.0.0/8, or loopback");
};

export const orOff =
  <T>(read: Reader<T>): Reader<T | "off"> =>
  (value) => {
    try {
      return value.toLowerCase() === "off" ? "off" : read(value);
    } catch (error) {
      throw error instanceof Expected ? new Expected(`${error.message}, or off`) : error;
    }
  };

export const scopes: Reader<string[]> = (value) => {
  const names = list(value).map((scope) => scope.replace(/^@/, "").toLowerCase());
  if (names.every((name) => /^[\w.~-]+$/.test(name))) return names;
  throw new Expected("scopes separated by commas, such as @acme,@tools");
};

export const database: Reader<string> = (value) => {
  if (/^postgres(ql)?:\/\//.test(value)) {
    // A socket's address has a user and no host, which is PostgreSQL's own addition to URLs.
    if (URL.canParse(value.replace("@/", "@socket/")) && !value.includes("#")) return value;
    throw new Expected("a valid address, with marks such as # and / in its password percent-encoded");
  }
  if (!/^[a-z][a-z0-9+]+:\/|^:memory:$/i.test(value)) return value;
  throw new Expected("a file path or a postgres:// address");
};

export const token: Reader<string> = (value) => {
  if (/^[\x21-\x7e]+$/.test(value)) return value;
  throw new Expected("printable ASCII without spaces");
};
