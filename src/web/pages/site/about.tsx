import type { VNode } from "preact";
import type { Settings } from "../../../config/settings.ts";
import { links } from "../../../model/text/links.ts";
import type { Credit } from "../../../services/discovery/credits.ts";
import type { SwitchedOff } from "../../../services/switched-off.ts";
import { Columns, Table } from "../../components/controls.tsx";

interface Props {
  settings: Pick<Settings, "aboutText" | "sponsorText" | "sponsorUrl">;
  credits: readonly Credit[];
  /** Empty for a visitor. */
  off: readonly SwitchedOff[];
}

export function AboutPage({ settings: { aboutText, sponsorText, sponsorUrl }, credits, off }: Props): VNode {
  return (
    <div class="narrow">
      <h1>About Pkg Stats</h1>
      <p class="lead">
        Pkg Stats helps you find and judge an npm package, review an upgrade, check a project, and see which
        of your own packages needs you today, and why.
      </p>
      <p>
        It reads a package registry and the packages' code, which it never runs. It keeps its own history, and
        says so when a figure is unknown. Your browser talks only to this server, apart from the images in a
        README. Everything on its pages is in its <a href="/api">API</a> too.
      </p>
      {off.length > 0 && (
        <section id="off">
          <div class="heading">
            <h2>Switched off</h2>
            <p class="muted">Only this site's operator sees this</p>
          </div>
          <ul class="lines">
            {off.map(({ what, advice }) => (
              <li>
                <strong>{what}.</strong> {advice}
              </li>
            ))}
          </ul>
        </section>
      )}
      {aboutText && (
        <section>
          <h2>Who runs this site</h2>
          {aboutText.split(/\n\s*\n/).map((paragraph) => (
            <p>{paragraph}</p>
          ))}
        </section>
      )}
      {(sponsorText || sponsorUrl) && (
        <section>
          <h2>Sponsor</h2>
          <p class="panel">
            {sponsorUrl ? (
              <a href={sponsorUrl} rel="sponsored noopener">
                {sponsorText ?? sponsorUrl}
              </a>
            ) : (
              sponsorText
            )}
          </p>
        </section>
      )}
      <h2>Open Software & Tools</h2>
      <p>Pkg Stats is under the MIT licence, and is built on these packages. Thanks to their authors.</p>
      <Table label="Direct dependencies">
        <Columns names={["Package", "What it is", "Licence"]} />
        <tbody>
          {credits.map(({ name, description, license }) => (
            <tr>
              <th scope="row">
                <a href={links.package(name)}>{name}</a>
              </th>
              <td>{description}</td>
              <td>{license}</td>
            </tr>
          ))}
        </tbody>
      </Table>
    </div>
  );
}
