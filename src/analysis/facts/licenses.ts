// A package's licence: what its own package.json states, held against its licence files.
import { type Files, textIn } from "./package-folder.ts";

export interface LicenseReading {
  licenses: string[];
  note?: string;
}

const LICENSE_FILE = /^(?:[\w-]+[-.])?(?:(?:un)?licen[cs]e|copying)(?:[-._][\w.-]+)?$/i;
const NOT_A_LICENSE_TEXT = /third.?party|\.(?:[cm]?[jt]s|json|map)$/i;
const MOST_FILES = 5;

/** Phrases of each licence's text, in lower case without punctuation. Of one family, the first that fits is it. */
const FAMILIES: [id: string, ...phrases: string[]][][] = [
  [
    [
      "MIT",
      "permission is hereby granted free of charge to any person obtaining a copy",
      "to deal in the software without restriction",
      "shall be included in all",
    ],
    ["MIT-0", "mit no attribution"],
  ],
  [
    ["ISC", "distribute this software for any purpose with or without fee is hereby granted provided that"],
    ["0BSD", "distribute this software for any purpose with or without fee is hereby granted the software"],
  ],
  [
    [
      "BSD-4-Clause",
      "redistribution and use in source and binary forms",
      "all advertising materials mentioning",
    ],
    [
      "BSD-3-Clause",
      "redistribution and use",
      "in source and binary forms",
      "to endorse or promote products",
    ],
    ["BSD-2-Clause", "redistribution and use", "in source and binary forms"],
  ],
  [["Apache-2.0", "apache license version 2 0", "as is basis"]],
  [
    // Each of these mentions those below it.
    ["MPL-2.0", "mozilla public license version 2 0"],
    ["EPL-2.0", "eclipse public license v 2 0"],
    ["AGPL-3.0", "gnu affero general public license version 3 19 november 2007"],
    ["LGPL-3.0", "gnu lesser general public license version 3 29 june 2007"],
    ["LGPL-2.1", "gnu lesser general public license version 2 1 february 1999"],
    ["GPL-3.0", "gnu general public license version 3 29 june 2007"],
    ["GPL-2.0", "gnu general public license version 2 june 1991"],
  ],
  [["Unlicense", "this is free and unencumbered software released into the public domain"]],
  [["BlueOak-1.0.0", "blue oak model license version 1 0 0"]],
  [["CC0-1.0", "cc0 1 0 universal"]],
  [["BUSL-1.1", "business source license 1 1"]],
];
const KNOWN = FAMILIES.flat().map(([id]) => id);

function recognise(text: string): string[] {
  const words = text.toLowerCase().replace(/[^a-z0-9]+/g, " ");
  return FAMILIES.flatMap(
    (family) => family.find(([, ...phrases]) => phrases.every((phrase) => words.includes(phrase)))?.[0] ?? [],
  );
}

const idsIn = (expressions: readonly string[]): string[] =>
  expressions.flatMap((each) => each.split(/[\s()]+/)).map((id) => id.replace(/-only$|-or-later$|\+$/, ""));

export function readLicenses(files: Files, stated: string[]): LicenseReading {
  const pointedAt = /^SEE LICEN[CS]E IN (?:\.\/)?(\S+)$/i.exec(stated[0] ?? "")?.[1];
  if (pointedAt && !files.sizes.has(pointedAt))
    return { licenses: stated, note: `${pointedAt} is not in the tarball.` };
  const paths = pointedAt
    ? [pointedAt]
    : [...files.sizes.keys()]
        .filter((path) => LICENSE_FILE.test(path) && !NOT_A_LICENSE_TEXT.test(path))
        .slice(0, MOST_FILES);
  const read = [...new Set(paths.flatMap((path) => recognise(textIn(files, path))))];
  const [where, what] = [paths.join(", "), read.join(" and ")];
  if (stated.length === 0 && paths.length > 0)
    return read.length === 1
      ? { licenses: read, note: `Recognised in ${where}; its manifest states none.` }
      : { licenses: [], note: `Its manifest states none. Read ${where}.` };
  const ids = idsIn(stated);
  const isComparable = pointedAt || ids.includes("UNLICENSED") || ids.some((id) => KNOWN.includes(id));
  const differs = isComparable && read.length > 0 && !read.some((id) => ids.includes(id));
  return { licenses: stated, ...(differs && { note: `${where} holds the text of ${what}.` }) };
}
