// Model-labelled queries, each with the packages that would answer it. The ranking is tuned on the first
// set alone, which grows as faults are found. The second was written before any result was seen: do not tune on it.

export interface LabelledQuery {
  kind: "name" | "typo" | "need";
  query: string;
  answers: string[];
}

/** One query a line: `query => answer answer…`. */
export const labelled = (kind: LabelledQuery["kind"], lines: string): LabelledQuery[] =>
  lines
    .trim()
    .split("\n")
    .map((line) => {
      const [query = "", answers = ""] = line.trim().split(" => ");
      return { kind, query, answers: answers.split(" ") };
    });

export const TUNING: LabelledQuery[] = [
  ...labelled(
    "name",
    `express => express
    React => react
    socketio => socket.io
    react router => react-router react-router-dom
    tailwind => tailwindcss
    nextjs => next
    vue.js => vue
    chartjs => chart.js
    tanstack query => @tanstack/react-query @tanstack/query-core
    babel core => @babel/core
    types node => @types/node
    date fns => date-fns
    aws s3 => @aws-sdk/client-s3
    mui => @mui/material
    angular => @angular/core
    nestjs => @nestjs/core @nestjs/common
    prisma client => @prisma/client
    webp => webpack webp-converter
    pupp => puppeteer puppeteer-core
    reacthookform => react-hook-form
    testing library react => @testing-library/react
    eslint typescript => typescript-eslint @typescript-eslint/parser @typescript-eslint/eslint-plugin
    three js => three
    lodash debounce => lodash.debounce
    rea => react
    react ro => react-router react-router-dom
    @angular/cor => @angular/core
    .env => dotenv
    ReactDOM => react-dom
    useDebounce => use-debounce
    stripe js => @stripe/stripe-js
    mongo => mongodb mongoose
    tailwind forms => @tailwindcss/forms
    storybook react => @storybook/react
    material ui => @mui/material
    vue router => vue-router
    prisma => @prisma/client
    google cloud storage => @google-cloud/storage
    emotion => @emotion/react @emotion/styled
    trpc => @trpc/server @trpc/client`,
  ),
  ...labelled(
    "typo",
    `lodahs => lodash
    expresss => express
    axois => axios
    typscript => typescript
    mongose => mongoose
    pupeteer => puppeteer
    pupeter => puppeteer
    webpakc => webpack
    pretier => prettier
    react-dmo => react-dom
    raect router => react-router react-router-dom
    tailwnd => tailwindcss
    sequalize => sequelize
    styled componets => styled-components
    markdwon parser => marked markdown-it remark-parse micromark
    nodemialer => nodemailer
    scheme validaton => zod joi yup ajv valibot
    eslnt plugin react => eslint-plugin-react
    angluar => @angular/core angular
    elasticserach => @elastic/elasticsearch elasticsearch
    firbase => firebase
    bootsrap => bootstrap
    knexx => knex
    socket.oi => socket.io
    imutable => immutable
    handelbars => handlebars`,
  ),
  ...labelled(
    "need",
    `http client => axios got ky undici node-fetch superagent
    parse csv => csv-parse papaparse csv-parser fast-csv
    generate unique id => uuid nanoid cuid @paralleldrive/cuid2 uniqid shortid ulid
    terminal colors => chalk picocolors kleur colorette ansi-colors colors
    command line argument parser => commander yargs minimist yargs-parser arg argparse meow command-line-args
    date formatting => date-fns dayjs moment luxon dateformat
    send email => nodemailer @sendgrid/mail resend emailjs
    hash passwords => bcrypt bcryptjs argon2
    json web token => jsonwebtoken jose
    resize images => sharp jimp
    web framework => express fastify koa hono
    websocket server => ws socket.io
    postgres client => pg postgres
    state management for react => zustand redux jotai mobx @reduxjs/toolkit recoil react-redux
    logger => winston pino bunyan loglevel consola
    load environment variables => dotenv
    watch files for changes => chokidar nodemon watchpack
    deep clone object => lodash.clonedeep rfdc clone-deep clone klona
    create pdf => pdfkit pdf-lib jspdf pdfmake
    read excel files => xlsx exceljs read-excel-file
    react date picker => react-datepicker react-day-picker @mui/x-date-pickers
    drag and drop => react-dnd @dnd-kit/core sortablejs react-beautiful-dnd @hello-pangea/dnd dnd-core
    syntax highlighting => highlight.js prismjs shiki
    qr code generator => qrcode qrcode-generator qr-image
    best library for parsing yaml => yaml js-yaml
    how do i sanitize html => dompurify sanitize-html xss
    progress bar cli => progress cli-progress
    headless browser => puppeteer playwright puppeteer-core playwright-core
    i18n => i18next react-i18next vue-i18n
    fuzzy search => fuse.js fuzzysort minisearch fuzzy
    rate limiting express => express-rate-limit rate-limiter-flexible
    zip files => jszip archiver adm-zip yazl fflate
    cron jobs => node-cron cron croner node-schedule
    fake data => @faker-js/faker faker chance
    orm => prisma typeorm sequelize drizzle-orm @prisma/client
    limit promise concurrency => p-limit p-queue p-map
    colour conversion => color-convert color tinycolor2 chroma-js colord
    unit testing framework => jest vitest mocha jasmine ava
    testing => jest vitest mocha @testing-library/react @testing-library/dom
    validation => zod joi yup ajv validator
    graphql server => @apollo/server graphql-yoga apollo-server
    react table => @tanstack/react-table react-table
    form validation => react-hook-form formik yup vee-validate
    bundler => esbuild rollup webpack vite
    linter => eslint oxlint @biomejs/biome
    code formatter => prettier
    animation => framer-motion gsap motion animejs
    3d => three
    interactive maps => leaflet mapbox-gl maplibre-gl
    mcp server => @modelcontextprotocol/sdk fastmcp
    jwt => jsonwebtoken jose
    image compression => browser-image-compression sharp imagemin compressorjs
    video player => video.js react-player plyr
    css in js => styled-components @emotion/react @emotion/css @emotion/styled jss
    monorepo => lerna turbo nx
    static site generator => @11ty/eleventy astro gatsby vitepress hexo
    template engine => handlebars ejs pug nunjucks mustache
    html parser => htmlparser2 parse5 cheerio node-html-parser
    web scraping => cheerio puppeteer playwright crawlee
    event emitter => eventemitter3 mitt emittery events
    run shell commands => execa shelljs zx cross-spawn
    open browser => open
    money currency => currency.js dinero.js accounting
    time zone => moment-timezone date-fns-tz luxon
    virtual list => react-window react-virtuoso @tanstack/react-virtual react-virtualized
    moment alternative => dayjs date-fns luxon
    e2e testing => cypress playwright @playwright/test
    code coverage => nyc c8 istanbul @vitest/coverage-v8
    process manager => pm2
    desktop apps => electron @tauri-apps/api
    machine learning => @tensorflow/tfjs @huggingface/transformers ml5
    telegram bot => telegraf grammy node-telegram-bot-api
    rabbitmq => amqplib
    barcode scanner => html5-qrcode @zxing/library quagga @ericblade/quagga2
    color picker => react-colorful react-color
    how to make http requests in node => axios got node-fetch undici request ky
    run typescript => tsx ts-node
    json schema validator => ajv
    sqlite => better-sqlite3 sqlite3
    react carousel => embla-carousel-react react-slick swiper react-responsive-carousel`,
  ),
];

export const HELD_OUT: LabelledQuery[] = [
  ...labelled(
    "name",
    `fastify => fastify
    Svelte => svelte
    momentjs => moment
    highlightjs => highlight.js
    redux toolkit => @reduxjs/toolkit
    framer motion => framer-motion
    apollo client => @apollo/client
    sentry node => @sentry/node
    supabase => @supabase/supabase-js
    playw => playwright
    vite react plugin => @vitejs/plugin-react @vitejs/plugin-react-swc
    bodyparser => body-parser
    radix dialog => @radix-ui/react-dialog
    discord js => discord.js
    drizzle => drizzle-orm`,
  ),
  ...labelled(
    "typo",
    `comander => commander
    chlak => chalk
    dotnev => dotenv
    cheeiro => cheerio
    zustnad => zustand
    graphlq => graphql
    nodmon => nodemon
    jsonwebtokn => jsonwebtoken
    cross-evn => cross-env
    react natvie => react-native
    autoprefixxer => autoprefixer
    redis cleint => redis ioredis @redis/client
    inquierer => inquirer`,
  ),
  ...labelled(
    "need",
    `parse xml => fast-xml-parser xml2js sax xml-js @xmldom/xmldom
    terminal spinner => ora nanospinner cli-spinners yocto-spinner
    mysql driver => mysql2 mysql
    minify javascript => terser uglify-js esbuild
    compare semantic versions => semver compare-versions
    file upload middleware => multer express-fileupload formidable busboy
    lru cache => lru-cache quick-lru
    convert html to markdown => turndown node-html-markdown
    react charts => recharts react-chartjs-2 victory @nivo/core react-apexcharts
    toast notifications => react-toastify react-hot-toast sonner
    validate phone numbers => libphonenumber-js google-libphonenumber phone awesome-phonenumber
    mock http requests => nock msw fetch-mock axios-mock-adapter
    delete directory recursively => rimraf del fs-extra
    arbitrary precision decimal => decimal.js big.js bignumber.js
    rich text editor => quill @tiptap/core slate lexical draft-js tinymce @tiptap/react react-quill
    url slug => slugify slug @sindresorhus/slugify url-slug
    job queue redis => bull bullmq bee-queue
    interactive cli prompts => inquirer prompts enquirer @inquirer/prompts @clack/prompts
    copy to clipboard => copy-to-clipboard clipboardy clipboard
    retry failed promises => p-retry promise-retry async-retry retry
    git hooks => husky simple-git-hooks lefthook pre-commit
    a package to detect the user agent => ua-parser-js bowser useragent`,
  ),
];
