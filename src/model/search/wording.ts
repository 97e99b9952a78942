// How programmers word a query: what they add for politeness, and what they shorten.
import { stem } from "./terms.ts";

/** True of nearly any package, or no part of the need. */
const FILLERS = new Set(
  `best good great better top popular simple easy easily small tiny lightweight modern
   library libraries lib package packages module modules npm tool tools js javascript node nodejs
   do does can should what which me my we need want find something some way using use make
   alternative alternatives replacement`.split(/\s+/),
);

export const isFiller = (word: string): boolean => FILLERS.has(word);

/** They name a kind of software or a common act, and leave the subject to the query's other words. */
const GENERIC = new Set(
  `function method utility helper wrapper implementation framework engine toolkit client driver algorithm data
   based check lookup get create generate load read change`
    .split(/\s+/)
    .map(stem),
);

export const isGeneric = (word: string): boolean => GENERIC.has(stem(word));

/** Endings that make one word from another, and that a stem keeps. Each line holds those that replace each other. */
const DERIVATIONS = [
  ["ity", ""],
  ["ment", ""],
  ["ation", "e", ""],
  ["ical", "ics", "ic", "y"],
  ["ency", "ence", "ent"],
  ["ance", "ant"],
  ["ysis", "yze"],
];
const SHORTEST_ROOT = 4;

/** The stems of words that may be of its family: `equal` for `equality`. Most of them are no words at all. */
export const relativesOf = (word: string): string[] =>
  DERIVATIONS.flatMap((endings) => {
    const own = endings.find((ending) => ending.length > 1 && word.endsWith(ending));
    const root = own ? word.slice(0, -own.length) : "";
    return root.length < SHORTEST_ROOT ? [] : endings.map((ending) => stem(root + ending));
  }).filter((relative) => relative !== stem(word));

/** What descriptions say of any package, whatever it does. */
const PRAISE = new Set(
  `fast faster fastest blazing blazingly ultra super quick speedy performant performance high low overhead efficient
   minimal minimalist minimalistic micro little smallest light powerful flexible extensible robust reliable trusted
   elegant expressive friendly human humans delightful awesome beautiful nice classic complete full featured fully
   unopinionated zero dependency dependencies next generation new another yet just all everything pure plain native
   written based built powered first most very dead simplest safe typescript ts browser browsers cross platform
   official solution implementation utility utilities support supports provides allows lets done right way same
   like more than not no without any also but has have it s kb`.split(/\s+/),
);

export const isPraise = (word: string): boolean => PRAISE.has(word);

/** Each line holds ways to say one thing. */
const SYNONYMS = `
  2fa, two factor, otp, totp
  a11y, accessibility
  app, application
  audio, sound
  arg, argument
  auth, authentication
  cli, command line, terminal, console, ansi
  client, driver, sdk
  clone, copy
  config, configuration
  convert, conversion
  create, generate
  db, database
  delete, remove
  dir, directory, folder
  doc, documentation
  encryption, crypto, cipher
  engine, framework
  env, environment
  fs, file system, filesystem
  gzip, zlib, deflate
  http, web
  i18n, internationalization
  id, identifier
  extract, unpack, decompress
  formula, equation, latex, tex
  image, img, picture
  ip, ipv4, ipv6
  javascript, ecmascript
  jwt, json web token
  k8s, kubernetes
  l10n, localization
  mail, email
  md, markdown
  postgres, postgresql
  regex, regexp, regular expression
  repo, repository
  flag, toggle
  run, exec, execute
  stats, statistics
  store, storage
  text, string
  ts, typescript
  util, utility
  var, variable`
  .trim()
  .split("\n")
  .map((line) => line.split(",").map((way) => way.trim().split(" ").map(stem)));

const OTHER_WAYS = new Map(
  SYNONYMS.flatMap((ways) => ways.map((way) => [way.join(" "), ways.filter((other) => other !== way)])),
);

/** The other ways to say one stem or a run of them, as stems. */
export const synonymsOf = (...stems: string[]): string[][] => OTHER_WAYS.get(stems.join(" ")) ?? [];
