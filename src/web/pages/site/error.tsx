import type { VNode } from "preact";
import type { Summary } from "../../../model/search/summary.ts";
import { links } from "../../../model/text/links.ts";
import { Live, Loading } from "../../components/text.tsx";
import type { Page } from "../../http/page.tsx";

const TITLES: Record<number, string> = {
  401: "Sign in first",
  403: "Not allowed",
  404: "Not found",
  410: "Unpublished",
  413: "Too large",
  429: "Too many requests",
  503: "Not available right now",
};

export const errorTitle = (status: number): string =>
  TITLES[status] ?? (status < 500 ? "That cannot be used" : "Something went wrong");

interface Props {
  status: number;
  message: string;
  /** It may work next time. */
  passing: boolean;
  /** The address to try again, where that is safe. */
  path: string | null;
  suggestion?: string;
  similar: readonly Summary[];
  signInPath?: string;
}

export const ErrorPage = ({
  status,
  message,
  passing,
  path,
  suggestion,
  similar,
  signInPath,
}: Props): VNode => (
  <div class="narrow">
    <h1>{errorTitle(status)}</h1>
    <p class="lead">{message}</p>
    {passing && (
      <p>This says nothing about whether it exists. Pages that were opened here before still work.</p>
    )}
    {similar.length > 0 && (
      <>
        <h2>Did you mean</h2>
        <ul class="lines">
          {similar.slice(0, 5).map(({ name, description }) => (
            <li>
              <a href={links.package(name)}>{name}</a> <span class="muted">{description}</span>
            </li>
          ))}
        </ul>
      </>
    )}
    <p class="row">
      {signInPath && (
        <a class="button primary" href={signInPath}>
          Sign in
        </a>
      )}
      {passing && path?.match(/^\/[^/\\]/) && (
        <a class="button primary" href={path}>
          Try again
        </a>
      )}
      {suggestion && (
        <a
          class="button primary"
          href={links.search(
            suggestion
              .replace(/^@|pkg:/g, "")
              .replace("/", " ")
              .slice(0, 100),
          )}
        >
          Search for it
        </a>
      )}
      <a class="button" href="/">
        Go to the home page
      </a>
    </p>
  </div>
);

/** Stands in for a page whose subject has not arrived yet. */
export const loadingPage = (subject: string): Page => ({
  status: 202,
  title: subject,
  unlisted: true,
  loading: "essential",
  cachePolicy: "volatile",
  body: (
    <Live id="waiting">
      <h1>{subject}</h1>
      <Loading>The registry is taking its time. This page will fill in by itself.</Loading>
    </Live>
  ),
});
