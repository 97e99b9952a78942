// Recognises text formats, in linear time. The patterns for unbounded input repeat single characters only:
// a repeated group would overflow the engine's stack on a long text.

const WEB_ADDRESS =
  /^https?:\/\/(?![A-Za-z0-9.-]*\.[.-])[A-Za-z0-9][A-Za-z0-9.-]*\.[A-Za-z]+(?::\d+)?(?:[/?#]\S*)?$/;
const DOMAIN = /^(?!.*(?:\.[.-]|-\.))[a-z0-9][a-z0-9.-]*\.[a-z]{2,}$/i;
const TOKEN = /^[a-z0-9](?:[a-z0-9-]*[a-z0-9])?$/;
const DAY = /^(\d{4})-(\d{2})-(\d{2})$/;

function emailPattern(letters: string, flags: string): RegExp {
  const atom = `[${letters}0-9!#$%&'*+/=?^_\`{|}~-]+`;
  const label = `[${letters}0-9](?:[${letters}0-9-]{0,61}[${letters}0-9])?`;
  return new RegExp(`^${atom}(?:\\.${atom})*@(?:${label}\\.)*(?!\\d)${label}$`, flags);
}

const ASCII_EMAIL = emailPattern("A-Za-z", "");
const UNICODE_EMAIL = emailPattern("\\p{L}\\p{M}", "u");
const NON_ASCII = /[\u0080-\uffff]/;
const MAX_EMAIL_BYTES = 254;
const MAX_MAILBOX_BYTES = 64;

export const isUrl = (text: string): boolean => WEB_ADDRESS.test(text);
export const isDomain = (text: string): boolean => DOMAIN.test(text);
export const isToken = (text: string): boolean => TOKEN.test(text);

function byteLength(text: string): number {
  return new TextEncoder().encode(text).length;
}

export function isEmailAddress(text: string): boolean {
  if (text.length > MAX_EMAIL_BYTES) return false;
  const at = text.indexOf("@");
  if (at === -1 || at > MAX_MAILBOX_BYTES) return false;
  if (!NON_ASCII.test(text)) return ASCII_EMAIL.test(text);
  const fits = byteLength(text) <= MAX_EMAIL_BYTES && byteLength(text.slice(0, at)) <= MAX_MAILBOX_BYTES;
  return fits && UNICODE_EMAIL.test(text);
}

function daysIn(year: number, month: number): number {
  if (month !== 2) return [4, 6, 9, 11].includes(month) ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** A real day of the Gregorian calendar, as `yyyy-mm-dd`. */
export function isDay(text: string): boolean {
  const parts = DAY.exec(text);
  if (!parts) return false;
  const month = Number(parts[2]);
  const day = Number(parts[3]);
  return month >= 1 && month <= 12 && day >= 1 && day <= daysIn(Number(parts[1]), month);
}
