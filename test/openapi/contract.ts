/** Holds requests and answers to the OpenAPI document. */
import { Ajv2020 } from 'ajv/dist/2020.js';
import document from 'virtual:openapi';
import type { Answer, Client, Request } from '../support/http.ts';

type Content = Record<string, { schema?: object }>;

export interface Operation {
  operationId: string;
  'x-access': string;
  security?: [];
  parameters?: { name: string; in: string; required: boolean; schema: { type?: string } }[];
  requestBody?: { required: boolean; content: Content };
  responses: Record<string, { $ref?: string; content?: Content }>;
}

/** Clients are left room for new fields. Here a field that the document lacks is a fault. */
function closing(_key: string, value: ReturnType<typeof JSON.parse>) {
  const isOpen = value?.type === 'object' && value.properties && value.additionalProperties === undefined;
  return isOpen ? { ...value, additionalProperties: false } : value;
}

const closed = JSON.parse(JSON.stringify(document, closing).replaceAll('"#/components/schemas/', '"'));

/** By method and path. */
export const OPERATIONS = new Map(
  Object.entries<object>(closed.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]): [string, Operation] => [
      `${method.toUpperCase()} ${path}`,
      operation,
    ]),
  ),
);

const ajv = new Ajv2020({
  schemas: closed.components.schemas,
  allowUnionTypes: true,
  inlineRefs: false,
  validateSchema: false,
  formats: { 'date-time': /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/, date: /^\d{4}-\d\d-\d\d$/ },
});

/** Those with the fewest parameters first, since a fixed segment wins over a parameter. */
const PATTERNS = [...OPERATIONS.keys()]
  .sort((a, b) => a.split('{').length - b.split('{').length)
  .map((name) => ({ name, pattern: new RegExp(`^${name.replace(/\{\w+\}/g, '[^/]+')}/?$`) }));

export function operationFor({ method, path }: Request) {
  const bare = path.replace(/\?.*/, '').replace(/^\/contexts\/[^/]+(?=\/.)/, '');
  return PATTERNS.find(({ pattern }) => pattern.test(`${method} ${bare}`))?.name;
}

function violations(schema: object | undefined, value: unknown) {
  if (schema === undefined || ajv.validate(schema, value)) return [];
  return ajv.errors!.map(({ instancePath, message, params }) => `${instancePath} ${message} ${JSON.stringify(params)}`);
}

export function findAnswerProblems(name: string, { status, headers, text, body }: Answer): string[] {
  const { responses } = OPERATIONS.get(name)!;
  const found = responses[status] ?? responses[`${Math.floor(status / 100)}XX`];
  if (!found) return [`the status ${status} is not documented`];
  const { content }: { content?: Content } = found.$ref
    ? closed.components.responses[found.$ref.split('/').at(-1)!]
    : found;
  if (!content) return text === '' ? [] : ['no body is documented'];
  const type = String(headers['content-type']).replace(/;.*/, '');
  if (!content[type]) return [`the content type ${type} is not documented`];
  return violations(content[type].schema, type.endsWith('json') ? body : text);
}

export function findRequestProblems(name: string, { path, body }: Request): string[] {
  const { parameters = [], requestBody } = OPERATIONS.get(name)!;
  const given = [...new URL(path, 'http://weir').searchParams.keys()];
  const declared = parameters.filter((parameter) => parameter.in === 'query');
  const problems = [
    ...given.filter((key) => !declared.some((each) => each.name === key)).map((key) => `${key} is not documented`),
    ...declared.filter((each) => each.required && !given.includes(each.name)).map((each) => `${each.name} is missing`),
  ];
  if (body === undefined) return requestBody?.required ? [...problems, 'the body is missing'] : problems;
  if (!requestBody) return [...problems, 'no request body is documented'];
  return [...problems, ...violations(requestBody.content['application/json']!.schema, body)];
}

/** Gathers what is at odds with the document in the client's answers from now on. */
export function checkingAnswers(client: Client): string[] {
  const problems: string[] = [];
  const send = client.send.bind(client);
  client.send = async (request) => {
    const answer = await send(request);
    const name = operationFor(request);
    if (name) problems.push(...findAnswerProblems(name, answer).map((problem) => `${name}: ${problem}`));
    return answer;
  };
  return problems;
}
