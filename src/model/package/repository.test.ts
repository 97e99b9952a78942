import fc from "fast-check";
import { expect, it } from "vitest";
import { browseUrl, githubSlug, parseRepository } from "./repository.ts";

const page = (address, directory?) => {
  const repository = parseRepository(address, directory);
  return repository && browseUrl(repository);
};

const SPELLINGS = [
  "https://HOST/SLUG",
  "http://www.HOST/SLUG/",
  "git+https://HOST/SLUG.git#main",
  "git+https://user:secret@HOST/SLUG.git",
  "git://HOST/SLUG.git",
  "git://user:secret@HOST/SLUG.git",
  "git+ssh://git@HOST/SLUG.git",
  "git+ssh://git@HOST:SLUG.git",
  "ssh://git@HOST:22/SLUG.git",
  "git@HOST:SLUG.git",
  "HOST/SLUG",
  "HOST:SLUG",
  "https://HOST:SLUG.git",
  "https://git@HOST:SLUG.git",
  "SHORT:SLUG",
  "SHORT:SLUG#v1",
  " https://HOST//SLUG?tab=readme ",
];

it("reads every spelling of one repository alike", () => {
  const slug = fc.stringMatching(/^[a-z][a-z0-9-]{0,8}\/[a-zA-Z][\w-]{0,8}(\.js)?$/);
  const hosts = fc.constantFrom("github.com", "gitlab.com", "bitbucket.org");
  fc.assert(
    fc.property(hosts, slug, (domain, path) => {
      const [host] = domain.split(".");
      for (const spelling of SPELLINGS) {
        const address = spelling.replace("HOST", domain).replace("SHORT", host).replace("SLUG", path);
        expect(parseRepository(address), address).toEqual({
          host,
          root: `https://${domain}/${path}`,
          directory: null,
        });
      }
    }),
    { numRuns: 30 },
  );
});

it.each([
  ["a/b", "./packages\\my core/", "https://github.com/a/b/tree/HEAD/packages/my%20core"],
  ["a/b", "../..", "https://github.com/a/b"],
  ["https://github.com/a/b/tree/main/packages/c", null, "https://github.com/a/b/tree/HEAD/packages/c"],
  ["https://github.com/a/b/blob/main/c/README.md", null, "https://github.com/a/b/tree/HEAD/c"],
  ["https://github.com/a/b/tree/main/old", "new", "https://github.com/a/b/tree/HEAD/new"],
  ["https://github.com/a/b/issues", null, "https://github.com/a/b"],
  ["https://gitlab.com/a/sub/b/-/tree/main/c", null, "https://gitlab.com/a/sub/b/-/tree/HEAD/c"],
  ["bitbucket:a/b", "c", "https://bitbucket.org/a/b/src/HEAD/c"],
  ["git@code.example.test:a/b.git", "c", "https://code.example.test/a/b"],
  ["http://code.example.test:3000/a/b.git", null, "http://code.example.test:3000/a/b"],
  ["gist:11081aaa281", null, "https://gist.github.com/11081aaa281"],
])("sends a reader of %s, folder %s, to %s", (address, directory, url) => {
  expect(page(address, directory)).toBe(url);
});

it.each(["", "none", "javascript:alert(1)", "file:///a/b", "../a", "git+"])("finds none in %j", (address) => {
  expect(parseRepository(address)).toBeNull();
});

it("names a repository to GitHub only when it is one there", () => {
  const addresses = [
    "Quillmoor/Fern.js",
    "https://github.com/quillmoor",
    "https://github.com.example.test/a/b",
  ];
  expect(addresses.map((address) => githubSlug(parseRepository(address)))).toEqual([
    "quillmoor/fern.js",
    null,
    null,
  ]);
});

it("gives a web address without credentials, or nothing, for any text", () => {
  const pieces =
    "https:// git+ ssh:// git@ u:p@ github.com github: gist: gitlab: / : a .git .. % # \\ tree \ud800";
  const text = fc.array(fc.constantFrom(...pieces.split(" ")), { maxLength: 8 }).map((all) => all.join(""));
  fc.assert(
    fc.property(text, fc.option(text), (address, directory) => {
      const repository = parseRepository(address, directory);
      if (!repository) return;
      const url = new URL(browseUrl(repository));
      expect([url.protocol.replace("s", ""), url.username, url.password]).toEqual(["http:", "", ""]);
      expect(githubSlug(repository) ?? "a/b").toMatch(/^[\w.-]+\/[\w.-]+$/);
    }),
    { numRuns: 2000 },
  );
});
