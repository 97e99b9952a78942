// Every address on this site, encoded in one place.

type Params = Record<string, string | number | null | undefined>;

const encode = (text: string): string => encodeURIComponent(text.toWellFormed());

const encodePath = (text: string): string => encode(text).replace(/%40|%2F/g, decodeURIComponent);

/** Appends the parameters that have a value. */
export function withParams(path: string, params: Params = {}): string {
  const query = Object.entries(params)
    .filter(([, value]) => value !== null && value !== undefined && value !== "")
    .map(([key, value]) => `${key}=${encodePath(String(value)).replace(/%2C|%3A/g, decodeURIComponent)}`)
    .join("&");
  return query ? `${path}?${query}` : path;
}

const spec = (name: string, wanted?: string | null): string =>
  encodePath(name) + (wanted ? `@${encode(wanted)}` : "");

export const links = {
  package: (name: string, wanted?: string | null, params?: Params): string =>
    withParams(`/pkg:${spec(name, wanted)}`, params),
  account: (name: string, params?: Params): string => withParams(`/@${encodePath(name)}`, params),
  search: (q: string, params?: Params): string => withParams("/search", { q, ...params }),
  compare: (lines: readonly string[], params?: Params): string =>
    withParams("/compare", { packages: lines.join(","), ...params }),
  chart: (lines: readonly string[], params?: Params): string =>
    withParams("/chart.svg", { packages: lines.join(","), ...params }),
  /** `subject` is a package name or `@account`. */
  badge: (kind: string, subject: string): string => `/badge/${kind}/${encodePath(subject)}.svg`,
  /** `subject` is a list's name, `pkg:name` or `@account`. */
  feed: (subject: string): string => `/feed/${encodePath(subject).replace("%3A", ":")}.xml`,
  /** `subject` is `pkg:name`, `@account` or `compare`. */
  socialImage: (subject: string, params?: Params): string =>
    withParams(`/social/${encodePath(subject).replace("%3A", ":")}.png`, params),
  api: (resource: string, subject?: string, params?: Params): string =>
    withParams(`/api/v1/${resource}${subject ? `/${encodePath(subject)}` : ""}`, params),
};
