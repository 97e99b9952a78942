// What the soak asks for, and the right figures of each answer. No two packages share a version or a count.
import { formatCompact, formatCount } from "../../src/model/text/format.ts";
import { aPackage, type PackageBuilder } from "../../test/builders/package.ts";

export const PACKAGES = 10_000;

// Shares no factor with the number of packages, so that every package has its turn in each round.
const STRIDE = 7919;
// Its multiples spread evenly between whole numbers.
const GOLDEN = 0.618_033_988_75;

const WEEKLY = /7 days[^<]*<\/dt><dd>([\d,]+)</;

export const FIGURE_KINDS = [
  "name",
  "version",
  "week",
  "month",
  "day",
  "page version",
  "page week",
  "badge",
] as const;

/** What was shown, which may be nothing while an upstream is down, and what is right. */
type Figure = [kind: (typeof FIGURE_KINDS)[number], shown: unknown, right: unknown];

export interface Visit {
  name: string;
  path: string;
  figuresIn(body: string): Figure[];
}

const factsOf = (index: number): { name: string; version: string; daily: number } => ({
  name: index % 4 === 0 ? `@soak${index % 40}/part-${index}` : `soak-${index}`,
  version: `1.${index}.0`,
  daily: 100 + index,
});

export function aSoakPackage(index: number): PackageBuilder {
  const { name, version, daily } = factsOf(index);
  return aPackage(name)
    .description(`Made-up package number ${index}.`)
    .readme(`# ${name}\n\n${"A made-up paragraph with **bold** text and `code`.\n\n".repeat(30)}`)
    .version("0.1.0")
    .version(version)
    .daily(daily);
}

function summaryFigures(summary: {
  name: string;
  version: unknown;
  downloads: Record<string, unknown> | null;
}): Figure[] {
  // The heavy load's own packages can be among the suggestions.
  if (!summary.name.includes("soak")) return [];
  const { version, daily } = factsOf(Number(/\d+$/.exec(summary.name)?.[0]));
  return [
    ["version", summary.version, version],
    ["week", summary.downloads?.week, 7 * daily],
    ["month", summary.downloads?.month, 30 * daily],
  ];
}

function visitsTo(index: number): Omit<Visit, "name">[] {
  const { name, version, daily } = factsOf(index);
  return [
    {
      path: `/api/v1/packages/${name}`,
      figuresIn: (body) => [["name", JSON.parse(body).name, name], ...summaryFigures(JSON.parse(body))],
    },
    {
      path: `/pkg:${name}`,
      figuresIn: (body) => [
        ["page version", /\b1\.\d+\.0\b/.exec(body)?.[0], version],
        ["page week", WEEKLY.exec(body)?.[1], formatCount(7 * daily)],
      ],
    },
    {
      path: `/api/v1/downloads/${name}`,
      figuresIn: (body) =>
        JSON.parse(body).points.map(({ downloads }: { downloads: unknown }) => ["day", downloads, daily]),
    },
    {
      path: `/badge/downloads/${name}.svg`,
      figuresIn: (body) => [["badge", /([\d.]+\w?)\/month/.exec(body)?.[1], formatCompact(30 * daily)]],
    },
    {
      path: `/api/v1/suggest?q=${name}`,
      figuresIn: (body) => JSON.parse(body).results.flatMap(summaryFigures),
    },
  ];
}

/** Every other visit repeats an earlier one, so that stored answers meet the faults from the start. */
export const visitNumber = (count: number): Visit =>
  firstVisit(Math.floor((count / 2) * (count % 2 === 0 ? 1 : (count * GOLDEN) % 1)));

/** Each round over the packages asks each of them in another way. */
function firstVisit(count: number): Visit {
  const index = (count * STRIDE) % PACKAGES;
  const visits = visitsTo(index);
  const visit = visits[(count + Math.floor(count / PACKAGES)) % visits.length] as Omit<Visit, "name">;
  return { name: factsOf(index).name, ...visit };
}
