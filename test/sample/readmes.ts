// Longer READMEs for the sample's best-known packages. Their images are in the tarball, so none makes an outside request.

export const FERNWICK_README = `<h1 align="center">fernwick</h1>
<p align="center"><strong>A small, typed HTTP router that never backtracks.</strong></p>

Routes compile to one prefix tree, so a lookup costs the same with ten routes or ten thousand.
Parameters are typed from the path itself. :herb:

- **Typed paths.** \`/users/:id\` gives you \`params.id\`, and nothing else compiles.
- **Runs anywhere** that has \`Request\` and \`Response\`.
- **No surprises.** Two routes that could both match are refused at start-up.[^order]

## Quick start

~~~sh
npm install fernwick
~~~

~~~ts
import { Router } from "fernwick";

const router = new Router()
  .get("/users/:id", async ({ params }) => Response.json(await users.find(params.id)))
  .post("/users", async ({ request }) => {
    const user = await users.create(await request.json());
    return Response.json(user, { status: 201 });
  });

export default { fetch: router.handle };
~~~

> [!TIP]
> Mount one router inside another with \`router.use("/admin", admin)\`.

## Patterns

| Pattern | Matches | Parameters |
|---|---|---|
| \`/about\` | \`/about\` | none |
| \`/users/:id\` | \`/users/42\` | \`{ id: "42" }\` |
| \`/files/*path\` | \`/files/a/b.txt\` | \`{ path: "a/b.txt" }\` |
| \`/posts/:year?\` | \`/posts\`, \`/posts/2024\` | \`{ year?: string }\` |

## Middleware

A middleware takes the context and the next step. See [the guide](docs/middleware.md) for more.

~~~js
router.use(async (context, next) => {
  const started = performance.now();
  const response = await next();
  response.headers.set("server-timing", \`app;dur=\${performance.now() - started}\`);
  return response;
});
~~~

### Errors

Throw an \`HttpError\` to answer with its status. Anything else becomes a 500.

## Upgrading from version 4

> [!WARNING]
> Handlers now return a \`Response\`. Calling \`reply.send()\` throws.

~~~diff
- router.get("/", (request, reply) => reply.send("hello"));
+ router.get("/", () => new Response("hello"));
~~~

<details>
<summary>Why did this change?</summary>

A returned value can be typed, tested and wrapped. A call on a shared object cannot.

</details>

## How a lookup works

![A prefix tree of three routes](docs/tree.svg)

A path of $n$ segments takes $O(n)$ steps, however many routes there are:

$$
T(n) = \\sum_{i=1}^{n} c_i \\le n \\max_i c_i
$$

~~~mermaid
graph LR; Request --> Tree --> Middleware --> Handler
~~~

## Roadmap

- [x] Typed [patterns](#patterns)
- [x] Streaming responses
- [ ] WebSocket upgrades

## Licence

MIT. This package is made-up sample data.

[^order]: So the order in which you add routes never matters.
`;

export const TARNLOOM_README = `# tarnloom

Describe data once. Get a validator, a TypeScript type and errors that a person can act on.

~~~ts
import * as t from "tarnloom";

const Order = t.object({
  id: t.uuid(),
  lines: t.array(t.object({ sku: t.string(), count: t.integer({ min: 1 }) })),
  note: t.string().optional(),
});

type Order = t.Infer<typeof Order>;
~~~

## Errors

Every problem is reported, each with its path:

~~~json
[{ "path": ["lines", 0, "count"], "message": "Expected 1 or more, got 0." }]
~~~

> [!NOTE]
> Unknown keys are dropped. Use \`t.exact()\` to refuse them.

## Schemas

| Schema | Accepts | Options |
|:--|:--|:--|
| \`string\` | Text | \`min\`, \`max\`, \`pattern\` |
| \`integer\` | Safe integers | \`min\`, \`max\` |
| \`array\` | A list of one schema | \`min\`, \`max\`, \`unique\` |
| \`union\` | The first schema that fits | \`discriminator\` |

### Your own rules

1. Start from the nearest schema.
2. Add a check with \`.refine()\`.
3. Give it a message that says what to do.

~~~js
const Even = t.integer().refine((n) => n % 2 === 0, "Use an even number.");
~~~

## Contributing

Read [CONTRIBUTING.md](./CONTRIBUTING.md) first. This package is made-up sample data.
`;

export const QUILLMOOR_README = `# @quillmoor/core

The engine of **Quillmoor**: Markdown in, a fast documentation site out. :books:

## Set up

~~~sh
npm install --save-dev @quillmoor/core @quillmoor/cli
npx quillmoor dev
~~~

~~~yaml
# quillmoor.yaml
title: Field notes
source: ./docs
plugins:
  - "@quillmoor/search"
  - "@quillmoor/sitemap"
~~~

> [!IMPORTANT]
> Keep every \`@quillmoor\` package on the same major version.

## Packages

| Package | Job |
|---|---|
| [cli](../cli) | The \`quillmoor\` command |
| [markdown](../markdown) | Parsing, with tables and footnotes |
| [search](../search) | An index that runs in the browser |
| [theme](../theme) | The default look, light and dark |

## Keys

Press <kbd>/</kbd> to search and <kbd>Esc</kbd> to close it.

## Writing a plugin

~~~js
export default function readingTime() {
  return {
    name: "reading-time",
    page(page) {
      page.data.minutes = Math.ceil(page.words / 220);
    },
  };
}
~~~

This package is made-up sample data.
`;

export const TREE_PICTURE = `<svg xmlns="http://www.w3.org/2000/svg" width="280" height="110" font-family="monospace" font-size="14">
<rect width="280" height="110" rx="8" fill="#eef3fb"/><path d="M40 55 100 25M40 55 100 85M160 85h40" stroke="#0b5cd5"/>
<text x="22" y="60">/</text><text x="106" y="30">about</text><text x="106" y="90">users</text><text x="206" y="90">:id</text></svg>`;
