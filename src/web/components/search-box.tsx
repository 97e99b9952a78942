import type { VNode } from "preact";
import { MAX_QUERY_LENGTH } from "../../model/search/query.ts";
import { FieldMessage, invalidIf } from "./field.tsx";

/** A plain form. Script makes it a combobox. */
export const SearchBox = ({ query, error }: { query: string; error?: string }): VNode => (
  <search class="search">
    <form action="/search">
      <input
        id="q"
        name="q"
        type="search"
        value={query}
        maxLength={MAX_QUERY_LENGTH}
        placeholder="Search, pkg:name or @user"
        aria-label="Search packages"
        aria-describedby="search-tips"
        autocomplete="off"
        autocapitalize="none"
        spellcheck={false}
        {...invalidIf(error, "q")}
      />
      <button type="submit">Search</button>
    </form>
    <FieldMessage name="q" message={error} />
    <p id="search-tips">
      Try free text, <code>pkg:[package-name]</code> or <code>@[username]</code>
    </p>
    <div id="search-status" class="visually-hidden" aria-live="polite" />
  </search>
);
