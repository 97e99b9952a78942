// The OpenAPI document, for people.
import type { VNode } from "preact";
import { Columns, Table } from "../../components/controls.tsx";
import { Tag } from "../../components/text.tsx";

interface Schema {
  type?: string | string[];
  format?: string;
  enum?: string[];
  default?: unknown;
  description?: string;
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema;
}

interface Operation {
  summary: string;
  tags: string[];
  parameters?: { name: string; description?: string; required?: boolean; schema: Schema }[];
  requestBody?: { description?: string };
  responses: Record<string, { content: Record<string, { schema: Schema }> }>;
}

export interface OpenApi {
  info: { description: string };
  paths: Record<string, Record<string, Operation>>;
}

/** A schema as a TypeScript type. */
function typeText(schema: Schema, indent = ""): string {
  const { anyOf, items, properties, additionalProperties } = schema;
  if (anyOf) return anyOf.map((each) => typeText(each, indent)).join(" | ");
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (items) return `Array<${typeText(items, indent)}>`;
  if (additionalProperties) return `Record<string, ${typeText(additionalProperties)}>`;
  if (!properties) return schema.format ?? String(schema.type);
  const inner = `${indent}  `;
  const fields = Object.entries(properties).map(
    ([name, field]) =>
      `${field.description ? `${inner}// ${field.description}\n` : ""}${inner}${name}: ${typeText(field, inner)}`,
  );
  return `{\n${fields.join("\n")}\n${indent}}`;
}

const WithCode = ({ text = "" }: { text?: string }): VNode => (
  <>{text.split("`").map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>
);

function Route({ method, path, operation }: { method: string; path: string; operation: Operation }): VNode {
  const { summary, parameters = [], requestBody, responses } = operation;
  const answer = responses[200]?.content["application/json"]?.schema ?? {};
  return (
    <details class="route">
      <summary>
        <Tag>{method.toUpperCase()}</Tag> <code>{path}</code> <span class="muted">{summary}</span>
      </summary>
      {requestBody && <p>Body: {requestBody.description}</p>}
      {parameters.length > 0 && (
        <Table label={`Parameters of ${method} ${path}`}>
          <Columns names={["Parameter", "Values", "Meaning"]} />
          <tbody>
            {parameters.map(({ name, description, schema }) => (
              <tr>
                <th scope="row">{name}</th>
                <td>
                  {typeText(schema)}
                  {Boolean(schema.default) && `, by default ${schema.default}`}
                </td>
                <td>
                  <WithCode text={description} />
                </td>
              </tr>
            ))}
          </tbody>
        </Table>
      )}
      <pre>{typeText(answer)}</pre>
    </details>
  );
}

export function ApiReference({ document }: { document: OpenApi }): VNode {
  const routes = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
  );
  const groups = [...new Set(routes.flatMap(({ operation }) => operation.tags.slice(0, 1)))];
  return (
    <>
      <div class="heading">
        <h1>API reference</h1>
        <a class="button" href="/api/v1/openapi.json">
          OpenAPI document
        </a>
      </div>
      <p class="lead">{document.info.description}</p>
      {groups.map((group) => (
        <section>
          <h2>{group}</h2>
          {routes
            .filter(({ operation }) => operation.tags[0] === group)
            .map((route) => (
              <Route {...route} />
            ))}
        </section>
      ))}
    </>
  );
}
