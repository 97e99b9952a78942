// Well-known packages by the job that they do, model-labelled. Famous packages describe themselves worst
// ("Delightful JavaScript Testing"), so words alone cannot pair them. Search does not use this list.

const JOBS = `
  web framework: express fastify koa hono @hapi/hapi h3 restify polka elysia
  HTTP client: axios got ky undici node-fetch ofetch superagent request needle
  dates and times: date-fns dayjs luxon moment @js-joda/core temporal-polyfill
  terminal colours: chalk picocolors kleur ansi-colors colorette ansis yoctocolors colors
  schema validation: zod yup joi valibot ajv arktype superstruct @sinclair/typebox
  test runner: jest vitest mocha ava jasmine tap uvu
  browser automation: playwright puppeteer cypress webdriverio selenium-webdriver
  logging: pino winston bunyan consola loglevel log4js
  unique ids: uuid nanoid ulid @paralleldrive/cuid2 shortid
  command-line arguments: commander yargs cac meow minimist mri citty clipanion
  command-line prompts: inquirer prompts enquirer @clack/prompts
  utility functions: lodash es-toolkit ramda underscore remeda radash
  user interfaces: react vue svelte preact solid-js @angular/core lit
  full-stack framework: next nuxt astro @sveltejs/kit @remix-run/react gatsby
  React state: zustand @reduxjs/toolkit jotai mobx redux valtio recoil
  React forms: react-hook-form formik @tanstack/react-form react-final-form
  React routing: react-router @tanstack/react-router wouter
  React data fetching: @tanstack/react-query swr
  React components: @mui/material antd @chakra-ui/react @mantine/core react-bootstrap
  CSS in JavaScript: styled-components @emotion/react @vanilla-extract/css goober jss
  CSS framework: tailwindcss bootstrap bulma unocss
  charts: chart.js echarts recharts highcharts apexcharts plotly.js
  animation: motion gsap animejs @react-spring/web
  Markdown: marked markdown-it micromark remark showdown commonmark
  YAML: js-yaml yaml yamljs
  CSV: papaparse csv-parse fast-csv csv-parser
  XML: fast-xml-parser xml2js sax @xmldom/xmldom
  HTML parsing: cheerio parse5 htmlparser2 node-html-parser
  HTML sanitising: dompurify sanitize-html xss
  DOM for Node: jsdom happy-dom linkedom
  syntax highlighting: highlight.js prismjs shiki
  templates: handlebars ejs pug nunjucks mustache liquidjs eta
  image processing: sharp jimp gm
  WebSockets: ws socket.io websocket
  PostgreSQL client: pg postgres slonik
  MySQL client: mysql2 mysql mariadb
  SQLite: better-sqlite3 sqlite3 sql.js @libsql/client
  Redis client: redis ioredis iovalkey
  SQL ORM or query builder: prisma drizzle-orm typeorm sequelize knex kysely @mikro-orm/core
  GraphQL client: @apollo/client urql graphql-request
  password hashing: bcrypt bcryptjs argon2
  JSON Web Tokens: jsonwebtoken jose fast-jwt
  finding files: glob fast-glob globby tinyglobby
  matching globs: minimatch picomatch micromatch
  watching files: chokidar @parcel/watcher watchpack
  running commands: execa cross-spawn tinyexec zx shelljs
  bundler: webpack vite rollup esbuild parcel @rspack/core rolldown
  JavaScript minifier: terser uglify-js
  running TypeScript: tsx ts-node jiti
  linter: eslint oxlint @biomejs/biome
  formatter: prettier @biomejs/biome dprint
  monorepo tasks: turbo nx lerna
  Git hooks: husky lefthook simple-git-hooks
  LRU cache: lru-cache quick-lru tiny-lru
  scheduling: node-cron cron croner node-schedule
  job queue: bullmq bull pg-boss agenda bee-queue
  zip files: jszip adm-zip archiver fflate yazl
  making PDFs: pdfkit pdf-lib jspdf pdfmake
  spreadsheets: xlsx exceljs
  decimal arithmetic: decimal.js big.js bignumber.js
  mocking HTTP: nock msw fetch-mock
  event emitter: eventemitter3 mitt emittery
  class names: clsx classnames
  query strings: qs query-string fast-querystring
  comparing versions: semver compare-versions`
  .trim()
  .split("\n")
  .map((line) => {
    const [job = "", names = ""] = line.trim().split(": ");
    return { job, names: names.split(" ") };
  });

/** The job of a well-known package, and the others that do it. */
export function knownJobOf(name: string): { job: string; others: string[] } | null {
  const known = JOBS.find(({ names }) => names.includes(name));
  return known ? { job: known.job, others: known.names.filter((other) => other !== name) } : null;
}
