// The tarball's folders, and one file with its lines numbered.

import type { VNode } from "preact";
import { quote } from "../../../../model/input-error.ts";
import type { Lookup } from "../../../../model/lookup.ts";
import { foundValue } from "../../../../model/lookup.ts";
import { type FileSizes, listFolder } from "../../../../model/package/file-tree.ts";
import { pageOf } from "../../../../model/paging.ts";
import { formatBytes, plural } from "../../../../model/text/format.ts";
import type { FileList, FileView } from "../../../../services/package/contents.ts";
import { loadFile, loadFiles } from "../../../../services/package/contents.ts";
import { Columns, Pager, Table } from "../../../components/controls.tsx";
import { Absent, Live, Notice } from "../../../components/text.tsx";
import { Problem } from "../../../http/reply/problem.ts";
import { optionalText, page } from "../../../http/request/fields.ts";
import { defineTab, type Here, loaded } from "../tab.ts";

const PAGE_SIZE = 500;

function Crumbs({ path, here }: { path: string; here: Here }): VNode {
  const parts = path ? path.split("/") : [];
  return (
    <nav class="crumbs" aria-label="Folder">
      {["package", ...parts].map((part, depth) =>
        depth === parts.length ? (
          <strong>{part}</strong>
        ) : (
          <a href={here({ tab: "files", file: parts.slice(0, depth).join("/") })} rel="nofollow">
            {part}
          </a>
        ),
      )}
    </nav>
  );
}

function Folder({
  files,
  path,
  page,
  here,
}: {
  files: FileSizes;
  path: string;
  page: number;
  here: Here;
}): VNode {
  const entries = listFolder(files, path);
  const paging = { page, size: PAGE_SIZE };
  if (entries.length === 0) return <p class="empty">The tarball holds no files.</p>;
  return (
    <>
      <Table label="Files">
        <Columns names={["Name", " Holds", " Size"]} />
        <tbody>
          {pageOf(entries, paging).map((entry) => (
            <tr>
              <th scope="row" class="version">
                <a href={here({ tab: "files", file: entry.path })} rel="nofollow">
                  {entry.files === null ? entry.name : `${entry.name}/`}
                </a>
              </th>
              <td class="figure muted">{entry.files !== null && plural(entry.files, "file")}</td>
              <td class="figure">{formatBytes(entry.size)}</td>
            </tr>
          ))}
        </tbody>
      </Table>
      <Pager {...paging} total={entries.length} href={(to) => here({ tab: "files", file: path, page: to })} />
    </>
  );
}

function Source({ file }: { file: Lookup<FileView> }): VNode {
  if (file.status !== "found") return <Absent lookup={file} />;
  const view = file.value;
  if (view.status !== "text")
    return <p class="empty">{view.status === "refused" ? view.reason : "This is a binary file."}</p>;
  // Line links stay out of the tab order, which thousands of them would swamp.
  const html = view.lines
    .map(
      (line, index) =>
        `<span id="L${index + 1}"><a href="#L${index + 1}" tabindex="-1">${index + 1}</a><code>${line}\n</code></span>`,
    )
    .join("");
  // biome-ignore lint/a11y/noNoninteractiveTabindex: long lines must scroll by keyboard
  return <pre class="source" tabIndex={0} dangerouslySetInnerHTML={{ __html: html }} />;
}

interface Props {
  list: Lookup<FileList>;
  path: string;
  /** Set when `path` is a file. */
  file: Lookup<FileView> | null;
  page: number;
  here: Here;
}

function Browser({ list, path, file, page, here }: Props): VNode {
  if (list.status !== "found") return <Absent lookup={list} />;
  if (list.value.status === "refused") return <p class="empty">{list.value.reason}</p>;
  const { files, truncated } = list.value;
  const within = files.filter(([each]) => !path || each === path || each.startsWith(`${path}/`));
  return (
    <>
      <div class="row spread">
        <Crumbs path={path} here={here} />
        <p class="muted">
          {!file && `${plural(within.length, "file")}, `}
          {formatBytes(within.reduce((sum, [, size]) => sum + size, 0))}
        </p>
      </div>
      {truncated && <Notice tone="warn">Only the first {plural(files.length, "file")} are listed.</Notice>}
      {file ? <Source file={file} /> : <Folder files={files} path={path} page={page} here={here} />}
    </>
  );
}

const FilesTab = (props: Props): VNode => (
  <Live id="files">
    <Browser {...props} />
  </Live>
);

export const filesTab = defineTab({
  name: "files",
  fields: { file: optionalText("A file or a folder in the tarball.", 2000), page },
  async load({ site: { ctx }, version, query, here, deadline }) {
    const path = query.file?.replace(/\/$/, "") ?? "";
    const list = await deadline.lookup(loadFiles(ctx, version));
    const listed = foundValue(list);
    const paths = listed?.status === "listed" ? listed.files.map(([each]) => each) : null;
    const isFile = paths?.includes(path);
    if (path && paths && !isFile && !paths.some((each) => each.startsWith(`${path}/`))) {
      throw new Problem(
        404,
        `${version.record.name} ${version.manifest.version} has no file or folder ${quote(path)}.`,
      );
    }
    const file = isFile ? await deadline.lookup(loadFile(ctx, version, path, "source")) : null;
    return loaded(<FilesTab list={list} path={path} file={file} page={query.page} here={here} />, list, file);
  },
});
