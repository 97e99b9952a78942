// Made-up lines of an nginx log.

/** `count` downloads on a day of June 2026. The same arguments give the same lines. */
export function downloads(name: string, dayOfJune: number, count: number, version = "1.0.0"): string[] {
  const path = `/${name}/-/${name.split("/").at(-1)}-${version}.tgz`;
  const time = `${String(dayOfJune).padStart(2, "0")}/Jun/2026:10:00:00 +0000`;
  return Array.from(
    { length: count },
    (_, index) => `192.0.2.1 - ci${index} [${time}] "GET ${path} HTTP/1.1" 200 512 "-" "npm/11"`,
  );
}
