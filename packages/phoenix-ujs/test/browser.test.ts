import formbody from "@fastify/formbody";
import Fastify from "fastify";
import { describe, expect, it } from "vitest";
import { describeInChromium } from "../../../test/support/machine.ts";
import xsurf from "../../fastify-xsurf/src/index.ts";
import { click, META, SCRIPT, scriptBuild, useSite } from "./site.ts";

const TOKEN_FIELD = ["_csrf_token", "tok"];

describeInChromium("phoenix-ujs in Chromium", () => {
  const site = useSite();
  const urls = async (count) => (await site.received(count)).map(({ method, url }) => `${method} ${url}`);

  describe("settings", () => {
    it("come from the meta tag, even one after the script", async () => {
      const meta = '<meta name="csrf-token" content="t" csrf-param="p" csrf-header="h" method-param="m">';
      const page = await site.open('<a href="/x" ujs-method="put">x</a>', SCRIPT + meta);
      expect(await page.evaluate(() => UJS.csrf)).toEqual({
        token: "t",
        param: "p",
        header: "h",
        method: "m",
      });
      await page.evaluate(() => Object.assign(UJS.csrf, { token: "later" }));
      await page.click("a");
      expect((await site.received(1))[0].fields).toEqual([
        ["p", "later"],
        ["m", "PUT"],
      ]);
    });

    it("log one notice without the tag, and send no token", async () => {
      const notices = [];
      const page = await site.open(
        '<a href="/x" ujs-remote>x</a><a id=b href="/y" ujs-method=post>y</a>',
        SCRIPT,
        (opened) => opened.on("console", (message) => notices.push(message.text())),
      );
      await page.click("a");
      await site.received(1);
      await page.click("#b");
      const [remote, posted] = await site.received(2);
      expect([remote.headers["x-csrf-token"], posted.fields]).toEqual([undefined, []]);
      expect(notices).toEqual([expect.stringContaining("csrf-token")]);
    });

    it("repair cached forms of this origin, when ready and at pageshow", async () => {
      const field = '<input name="_csrf_token" value="old">';
      const page = await site.open(`<form>${field}</form><form action="${site.otherOrigin}">${field}</form>`);
      const values = () => page.$$eval("input", (inputs) => inputs.map((input) => input.value));
      expect(await values()).toEqual(["tok", "old"]);
      await page.evaluate(() => {
        UJS.csrf.token = "new";
        dispatchEvent(new PageTransitionEvent("pageshow"));
      });
      expect(await values()).toEqual(["new", "old"]);
    });

    it("repair forms at once when loaded late", async () => {
      const page = await site.open('<form><input name="_csrf_token"></form>', META);
      await page.addScriptTag({ url: "/ujs.js" });
      expect(await page.inputValue("input")).toBe("tok");
    });
  });

  describe("links", () => {
    it("post their method from a click on any child, into their target", async () => {
      const page = await site.open(
        '<iframe name="side"></iframe><a href="/x" ujs-method="delete" target="side"><ul><li>x</li></ul></a>',
      );
      await page.click("li");
      expect(await site.received(1)).toMatchObject([
        { method: "POST", url: "/x", fields: [TOKEN_FIELD, ["_method", "DELETE"]] },
      ]);
      expect(site.requests[0].headers["sec-fetch-dest"]).toBe("iframe");
    });

    it("send no method field for POST", async () => {
      await (await site.open('<a href="/x" ujs-method="Post" ujs-remote="false">x</a>')).click("a");
      expect((await site.received(1))[0].fields).toEqual([TOKEN_FIELD]);
    });

    it("keep the token from other origins", async () => {
      const href = `href="${site.otherOrigin}/x"`;
      const page = await site.open(`<a ${href} ujs-remote>x</a><a id=b ${href} ujs-method=put>y</a>`);
      await page.click("a");
      await site.received(1);
      await page.click("#b");
      const [remote, posted] = await site.received(2);
      expect([remote.headers["x-csrf-token"], posted.fields]).toEqual([undefined, [["_method", "PUT"]]]);
    });

    it("use the real method when remote, once, even if added later beside a second copy", async () => {
      const page = await site.open("", META + SCRIPT + SCRIPT);
      await page.evaluate(() => {
        document.body.innerHTML = '<a href="/x" ujs-remote ujs-method="patch">x</a>';
        UJS.csrf.token = "shared";
      });
      await page.click("a");
      expect(await site.received(1)).toMatchObject([
        { method: "PATCH", body: "", headers: { "x-csrf-token": "shared" } },
      ]);
      expect(site.requests[0].rawHeaders).toEqual(
        expect.arrayContaining(["X-Requested-With", "XMLHttpRequest"]),
      );
    });

    it("do nothing when disabled, already cancelled, or clicked with another button", async () => {
      const page =
        await site.open(`<a id=a href="/a" ujs-remote disabled>a</a><form action="/f" disabled><button>f</button></form>
        <a id=b href="/b" ujs-remote onclick="return false">b</a><a id=c href="#c" ujs-remote>c</a><a id=d href="/d" ujs-method=get>d</a>`);
      await click(page, "#a", "button", "#b");
      await page.dispatchEvent("#c", "click", { button: 2 });
      await page.click("#d");
      expect(await urls(1)).toEqual(["GET /d"]);
    });

    it("are left to the browser between stop and start", async () => {
      const page = await site.open('<a href="/status/204" ujs-remote ujs-method="delete">x</a>');
      await page.evaluate(() => UJS.stop());
      await click(page, "a");
      await site.received(1);
      await page.evaluate(() => [UJS.start(), UJS.start()]);
      await click(page, "a");
      expect(await urls(2)).toEqual(["GET /status/204", "DELETE /status/204"]);
    });
  });

  describe("remote forms", () => {
    it("put fields and the clicked button after the query and before the fragment", async () => {
      const page =
        await site.open(`<form action="/find?a=1#top" ujs-remote><input name="action" value="é &"><input name="method" value="m">
        <textarea name="t">1\n2</textarea><input type="file" name="f"><button name="no">x</button><button id=go name="go" value="1">y</button></form>`);
      await page.click("#go");
      expect(await urls(1)).toEqual(["GET /find?a=1&action=%C3%A9+%26&method=m&t=1%0D%0A2&f=&go=1"]);
      expect(page.url()).toBe(`${site.origin}/page`);
    });

    it("follow formaction and formmethod, with a FormData body", async () => {
      const page = await site.open(
        '<form action="/x" ujs-remote><input name=a value=1><button formaction="/y" formmethod="post" name=b value=2>y</button></form>',
      );
      await page.click("button");
      expect(await site.received(1)).toMatchObject([
        {
          method: "POST",
          url: "/y",
          fields: [
            ["a", "1"],
            ["b", "2"],
          ],
        },
      ]);
    });

    it("leave a dialog's form to close it", async () => {
      const page = await site.open(
        '<dialog open><form method="dialog" ujs-remote><button>x</button></form></dialog>',
      );
      await page.click("button");
      expect([await page.isVisible("dialog"), await urls(0)]).toEqual([false, []]);
    });
  });

  describe("confirm", () => {
    it("asks on a link that has nothing else, and follows only a yes", async () => {
      const page = await site.open('<a href="/x" ujs-confirm="Sure?">x</a>');
      const asked = [];
      page.on("dialog", (dialog) =>
        asked.push(dialog.message()) === 1 ? dialog.dismiss() : dialog.accept(),
      );
      await page.click("a");
      await page.click("a");
      expect([await urls(1), asked]).toEqual([["GET /x"], ["Sure?", "Sure?"]]);
    });

    it.each([
      ['<a id=x href="/x" ujs-confirm="?">x</a>', "GET /x"],
      ['<a id=x href="/x" ujs-confirm="?" ujs-method="delete">x</a>', "POST /x"],
      ['<a id=x href="/x" ujs-confirm="?" ujs-method="delete" ujs-remote>x</a>', "DELETE /x"],
      ['<form action="/x" ujs-confirm="?"><button id=x name=b value=1>x</button></form>', "GET /x?b=1"],
    ])("goes on after a promise of yes, and after nothing else: %s", async (markup, request) => {
      const page = await site.open(markup);
      await page.evaluate(async () => {
        for (const refusal of [
          async () => false,
          () => Promise.reject(new Error("closed")),
          () => JSON.parse(""),
        ]) {
          UJS.confirm = refusal;
          document.querySelector("#x").click();
          await new Promise((resolve) => setTimeout(resolve, 20));
          await new Promise((resolve) => setTimeout(resolve));
        }
        UJS.confirm = async () => true;
      });
      await site.received(0);
      await page.click("#x");
      expect(await urls(1)).toEqual([request]);
    });

    it("does not ask again while a question is open", async () => {
      const page = await site.open('<a href="/x" ujs-confirm="?" ujs-remote>x</a>');
      await page.evaluate(() => {
        window.answers = [];
        UJS.confirm = () => new Promise((resolve) => answers.push(resolve));
      });
      await click(page, "a", "a");
      expect(await page.evaluate(() => answers.map((answer) => answer(true)).length)).toBe(1);
      expect(await urls(1)).toEqual(["GET /x"]);
    });
  });

  describe("ujs-disable-with", () => {
    it.each([
      '<a id=x href="/hold" ujs-remote ujs-disable-with="<i>Wait"><b>Go</b></a>',
      '<form action="/hold" ujs-remote><button id=x ujs-disable-with="<i>Wait"><b>Go</b></button></form>',
      '<form action="/hold" ujs-remote ujs-disable-with="<i>Wait"><input id=x type=submit value=Go></form>',
    ])("holds a remote request to one, then restores: %s", async (markup) => {
      const page = await site.open(markup);
      const before = await page.innerHTML("body");
      await click(page, "#x", "#x");
      await site.received(1);
      expect(
        await page.$eval("#x", (x) => [x.value || x.textContent, x.disabled ?? x.ariaDisabled === "true"]),
      ).toEqual(["<i>Wait", true]);
      site.release();
      await expect.poll(() => page.innerHTML("body"), { timeout: 20_000 }).toBe(before);
    });

    it("sends a plain form's button value, and restores it on return to the page", async () => {
      const page = await site.open(
        '<form action="/status/204" method=post><input type=submit name=b value=Go ujs-disable-with=Wait></form>',
      );
      await click(page, "input", "input");
      await page.waitForSelector("input[disabled][value=Wait]");
      expect((await site.received(1))[0].fields).toEqual([["b", "Go"]]);
      await page.evaluate(() => dispatchEvent(new PageTransitionEvent("pageshow", { persisted: true })));
      expect([await page.isEnabled("input"), await page.inputValue("input")]).toEqual([true, "Go"]);
    });

    it("leaves nothing disabled after a failure, a cancel or a result in another window", async () => {
      const page =
        await site.open(`<iframe name=side></iframe><a id=a href="/status/500" ujs-remote ujs-disable-with=Wait>a</a>
        <a id=b href="/b" ujs-remote ujs-disable-with=Wait>b</a><a id=c href="/c" target=side ujs-disable-with=Wait>c</a>`);
      await page.evaluate(() => b.addEventListener("ajax:beforeSend", (event) => event.preventDefault()));
      await click(page, "#a", "#b", "#c");
      await site.received(2);
      await expect
        .poll(() => page.locator("a").allTextContents(), { timeout: 20_000 })
        .toEqual(["a", "b", "c"]);
    });
  });

  describe("xhr", () => {
    const courseOf = (page, url, interruption) =>
      page.evaluate(
        ([address, how]) =>
          new Promise((resolve) => {
            const seen = [];
            const options = { target: document.querySelector("p") };
            for (const name of ["beforeSend", "success", "error", "complete"]) {
              options[name] = () => seen.push(name);
              document.addEventListener(`ajax:${name}`, (event) =>
                seen.push(event.data.xhr && event.target === options.target && event.type),
              );
            }
            const xhr = UJS.xhr(address, "GET", options);
            xhr.addEventListener("loadend", () => resolve(seen));
            if (how === "abort") xhr.abort();
            if (how === "timeout") xhr.timeout = 1;
          }),
        [url, interruption],
      );

    it.each([
      ["/status/204", "", ["ajax:success", "success"]],
      ["/status/304", "", []],
      ["/status/422", "", ["ajax:error", "error"]],
      ["/drop", "", ["ajax:error", "error"]],
      ["/hold", "abort", ["ajax:error", "error"]],
      ["/hold", "timeout", ["ajax:error", "error"]],
    ])("reports %s %s in order", async (url, interruption, outcome) => {
      const course = await courseOf(await site.open("<p>"), url, interruption);
      expect(course).toEqual(["beforeSend", "ajax:beforeSend", ...outcome, "ajax:complete", "complete"]);
    });

    it("converts the body by type, and lets the caller's headers win", async () => {
      const page = await site.open("");
      await page.evaluate(async () => {
        for (const options of [
          { type: "json" },
          { type: "json", data: { a: 1 }, headers: { accept: "a/b", "X-CSRF-Token": "mine" } },
          { type: "text", data: "hi" },
          { type: ["a/csv", "b/csv", (data) => data.join()], data: [1, 2] },
        ]) {
          await new Promise((complete) => UJS.xhr("/x", "post", { ...options, complete }));
        }
      });
      const sent = ({ body, headers }) => [
        body,
        headers["content-type"],
        headers.accept,
        headers["x-csrf-token"],
      ];
      expect((await site.received(4)).map(sent)).toEqual([
        ["{}", "application/json", "application/json", "tok"],
        ['{"a":1}', "application/json", "a/b", "mine"],
        ["hi", "text/plain", "text/plain", "tok"],
        ["1,2", "a/csv", "b/csv", "tok"],
      ]);
    });

    it("lets listeners change or cancel a request, but not by their return value", async () => {
      const page = await site.open("");
      const cancelledStates = await page.evaluate(() => {
        document.addEventListener("ajax:beforeSend", (event) => {
          const { xhr, options } = event.data;
          if (options.cancel) event.preventDefault();
          xhr.setRequestHeader("x-extra", options.extra);
          options.data = { changed: true };
          return false;
        });
        UJS.xhr("/sent", "POST", { type: "json", extra: "kept", beforeSend: () => 0 });
        return [{ cancel: true }, { beforeSend: () => false }].map(
          (options) => UJS.xhr("/no", "GET", options).readyState,
        );
      });
      expect(cancelledStates).toEqual([1, 1]);
      expect(await site.received(1)).toMatchObject([
        { url: "/sent", body: '{"changed":true}', headers: { "x-extra": "kept" } },
      ]);
    });

    it("names a wrong option", async () => {
      const page = await site.open("");
      for (const [name, value] of Object.entries({ type: "xml", headers: [], target: "#a", success: 1 })) {
        await expect(
          page.evaluate((options) => UJS.xhr("/x", "GET", options), { [name]: value }),
        ).rejects.toThrow(`option "${name}"`);
      }
    });
  });

  it("passes fastify-xsurf by header, by hidden form and by a repaired form, and fails it with a wrong token", async ({
    onTestFinished,
  }) => {
    const app = Fastify({ forceCloseConnections: true });
    onTestFinished(() => app.close());
    await app.register(formbody);
    await app.register(xsurf, {
      secret: "test",
      checkOrigin: true,
      getToken: (request) => request.body?._csrf_token,
    });
    app.get("/", async (request, reply) => {
      reply.type("text/html");
      return `<meta name="csrf-token" content="${app.csrfToken(request, reply)}"><script>${scriptBuild()}</script>
        <a id=remote href="/item" ujs-remote ujs-method=delete>a</a><a id=link href="/item" ujs-method=put>b</a>
        <form action="/item" method=post><input type=hidden name=_csrf_token value=cached><button>c</button></form>`;
    });
    app.all("/item", async () => "changed");
    const origin = await app.listen({ host: "127.0.0.1", port: 0 });
    const page = await site.open("");
    const statusAfter = async (selector, token) => {
      await page.goto(origin);
      if (token) await page.evaluate((wrong) => Object.assign(UJS.csrf, { token: wrong }), token);
      const [response] = await Promise.all([page.waitForResponse("**/item"), page.click(selector)]);
      return response.status();
    };
    for (const selector of ["#remote", "#link", "button"]) expect(await statusAfter(selector)).toBe(200);
    expect(await statusAfter("#remote", "wrong")).toBe(400);
  });
});
