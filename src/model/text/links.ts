// Every address on this site, encoded in one place.

type Params = Record<string, string | number | null | undefined>;

/** Percent-encodes all but `marks`. Most text needs no change, and is passed through. */
function encoder(marks: string): (text: string) => string {
  const plain = new RegExp(`^[\\w.${marks}-]*$`);
  const escaped = new RegExp([...marks].map(encodeURIComponent).join("|"), "g");
  return (text) =>
    plain.test(text) ? text : encodeURIComponent(text.toWellFormed()).replace(escaped, decodeURIComponent);
}

const encode = (text: string): string => encodeURIComponent(text.toWellFormed());
const encodePath = encoder("@/");
const encodeSubject = encoder("@/:");
const encodeValue = encoder("@/:,");

/** Appends the parameters that have a value. */
export function withParams(path: string, params?: Params): string {
  let url = path;
  let joint = "?";
  for (const key in params) {
    const value = String(params[key] ?? "");
    if (!value) continue;
    url += `${joint}${key}=${encodeValue(value)}`;
    joint = "&";
  }
  return url;
}

const spec = (name: string, wanted?: string | null): string =>
  encodePath(name) + (wanted ? `@${encode(wanted)}` : "");

export const links = {
  package: (name: string, wanted?: string | null, params?: Params): string =>
    withParams(`/pkg:${spec(name, wanted)}`, params),
  diff: (name: string, from?: string | null, to?: string | null, params?: Params): string =>
    withParams(`/diff/${encodePath(name)}`, { from, to, ...params }),
  project: (name: string): string => `/projects/${encodePath(name)}`,
  account: (name: string, params?: Params): string => withParams(`/@${encodePath(name)}`, params),
  search: (q: string, params?: Params): string => withParams("/search", { q, ...params }),
  compare: (lines: readonly string[], params?: Params): string =>
    withParams("/compare", { packages: lines.join(","), ...params }),
  chart: (lines: readonly string[], params?: Params): string =>
    withParams("/chart.svg", { packages: lines.join(","), ...params }),
  /** `subject` is a package name or `@account`. */
  badge: (kind: string, subject: string, wanted?: string | null): string =>
    `/badge/${kind}/${spec(subject, wanted)}.svg`,
  /** The folder under which the pictures in a version's tarball are served. */
  images: (name: string, version: string): string => `/image/${spec(name, version)}/`,
  /** `subject` is a list's name, `pkg:name` or `@account`. */
  feed: (subject: string): string => `/feed/${encodeSubject(subject)}.xml`,
  /** `subject` is `pkg:name`, `@account` or `compare`. */
  socialImage: (subject: string, params?: Params): string =>
    withParams(`/social/${encodeSubject(subject)}.png`, params),
  api: (resource: string, subject?: string, params?: Params): string =>
    withParams(`/api/v1/${resource}${subject ? `/${encodePath(subject)}` : ""}`, params),
};
