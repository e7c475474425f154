import * as z from 'zod/mini';
import type { Access, Route } from '../../functions/platform/http/index.ts';
import { type Answer, codedRefusal, type Family, type Operation } from '../../functions/platform/openapi.ts';
import type { Schemas } from './schemas.ts';

export interface DescribedRoute {
  readonly route: Route;
  readonly family: Family;
  readonly operation: Operation;
}

const NEEDS: Readonly<Record<Access, string>> = {
  public: 'Needs no key.',
  reader: 'Needs any key.',
  writer: 'Needs the role `writer` or `admin`.',
  admin: 'Needs the role `admin`.',
  operator: 'Needs the role `admin`, on a key with no subject prefix.',
};

const isOptional = (schema: z.core.$ZodType): boolean => z.safeParse(schema, undefined).success;

export function operationObject(described: DescribedRoute, schemas: Schemas): object {
  const { route, family, operation } = described;
  const access = operation.access ?? route.access;
  const body = operation.body ?? route.body;
  const parameters = parametersOf(described, schemas);
  return {
    operationId: operation.id,
    tags: [family.tag],
    summary: operation.summary,
    description: [operation.description, NEEDS[access]].filter(Boolean).join('\n\n'),
    'x-access': access,
    security: access === 'public' ? [] : undefined,
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && { required: !isOptional(body), content: contentOf(body, family, schemas) },
    responses: {
      [operation.answer === 'no-content' ? 204 : 200]: {
        description: 'Done.',
        content: contentOf(operation.answer, family, schemas),
      },
      '4XX': { $ref: `#/components/responses/${refusalNameOf(family)}` },
      '5XX': { $ref: `#/components/responses/${refusalNameOf(family)}` },
    },
  };
}

export const refusalNameOf = ({ tag }: Family): string => `${tag.replace(/\W/g, '')}Refusal`;

export function refusalObject(family: Family, schemas: Schemas): object {
  return {
    description:
      'Refused or failed, with the cause. 401 is a missing or wrong key, and 403 a key that may not do this.',
    content: contentOf(family.refusal ?? codedRefusal, family, schemas),
  };
}

function contentOf(body: Answer, { mediaTypes = ['application/json'] }: Family, schemas: Schemas): object | undefined {
  if (body === 'no-content' || body === 'empty') return undefined;
  if (body === 'verbatim') return Object.fromEntries(mediaTypes.map((type) => [type, {}]));
  const media = 'media' in body ? Object.entries(body.media) : mediaTypes.map((type) => [type, body] as const);
  return Object.fromEntries(media.map(([type, schema]) => [type, { schema: schemas.of(schema) }]));
}

function parametersOf({ route, family, operation }: DescribedRoute, schemas: Schemas): object[] {
  const declared: z.core.$ZodShape = route.query instanceof z.core.$ZodObject ? route.query._zod.def.shape : {};

  function parameter(name: string, place: 'path' | 'query'): object {
    const given = operation.parameters?.[name] ?? family.parameters?.[name];
    const type = typeof given === 'string' ? (place === 'path' ? z.string() : declared[name]) : given;
    if (!type) throw new Error(`${operation.id} does not describe its parameter ${name}`);
    const { description = given, ...schema } = schemas.ofParameter(type);
    return { name, in: place, description, required: place === 'path' || !isOptional(type), schema };
  }

  return [
    ...(route.path.match(/(?<=\{)\w+/g) ?? []).map((name) => parameter(name, 'path')),
    ...[...Object.keys(declared), ...(operation.reads ?? [])].map((name) => parameter(name, 'query')),
  ];
}
