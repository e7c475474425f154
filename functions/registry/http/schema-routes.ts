import type { Route } from '../../platform/http/index.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { parseSubject } from '../model/subject.ts';
import { findByGuid, findById, listByGuid, listHolders } from '../operations/ids.ts';
import { listAliases, listSchemas, pageOf } from '../operations/lists.ts';
import { stored } from '../operations/parsing.ts';
import type { Registry } from '../registry.ts';
import { versionAnswer } from './answers.ts';
import { BareText, reading } from './define.ts';
import { LARGEST_PAGE, type Parameters, parseInteger } from './parameters.ts';

/** What an ID or a guid stands for never changes, so a hit can be stale only in having since been deleted. */
const IMMUTABLE = { method: 'GET', maxAgeMs: 1000 } as const;

interface ById {
  readonly params: { readonly id: string };
  readonly query: Parameters;
}

export function schemaRoutes(registry: Registry): Route[] {
  return [
    reading(registry, { method: 'GET', path: '/schemas' }, (snapshot, { query }) => schemaList(snapshot, query)),

    reading(registry, { ...IMMUTABLE, path: '/schemas/ids/{id}' }, (snapshot, input) => {
      const holder = holderOf(snapshot, input);
      const context = input.query.flag('fetchMaxId')
        ? snapshot.context(parseSubject(holder.subject).context)
        : undefined;
      const answer = versionAnswer(snapshot, stored(snapshot, holder), input.query.readOptions());
      return { ...answer, id: undefined, maxId: context?.maxId };
    }),

    reading(registry, { ...IMMUTABLE, path: '/schemas/ids/{id}/schema' }, (snapshot, input) => {
      const readable = stored(snapshot, holderOf(snapshot, input));
      return new BareText(versionAnswer(snapshot, readable, { format: input.query.text('format') }).schema);
    }),

    reading(registry, { method: 'GET', path: '/schemas/ids/{id}/subjects' }, (snapshot, input) =>
      holdersOf(snapshot, input).map(({ subject }) => subject),
    ),

    reading(registry, { method: 'GET', path: '/schemas/ids/{id}/versions' }, (snapshot, input) =>
      holdersOf(snapshot, input).map(({ subject, version }) => ({ subject, version })),
    ),

    reading(registry, { ...IMMUTABLE, path: '/schemas/guids/{guid}' }, (snapshot, { params, query }) => {
      const readable = stored(snapshot, findByGuid(snapshot, params.guid));
      const answer = versionAnswer(snapshot, readable, { format: query.text('format') });
      return { ...answer, id: undefined, subject: undefined, version: undefined };
    }),

    reading(registry, { method: 'GET', path: '/schemas/guids/{guid}/ids' }, (snapshot, { params }) =>
      listByGuid(snapshot, params.guid).map(({ context, holder }) => ({ context, id: holder.id })),
    ),
  ];
}

function holderOf(snapshot: Snapshot, { params, query }: ById): Version {
  return findById(snapshot, parseInteger('An ID', params.id), query.subject(query.text('subject')));
}

function holdersOf(snapshot: Snapshot, { params, query }: ById): Version[] {
  const [hint, page] = [query.subject(query.text('subject')), query.page()];
  return pageOf(listHolders(snapshot, parseInteger('An ID', params.id), hint, query.flag('deleted')), page);
}

function schemaList(snapshot: Snapshot, query: Parameters): object[] {
  const filter = query.subjectFilter('');
  const aliases = query.flag('aliases') ? listAliases(snapshot, filter) : new Map<string, string[]>();
  const versions = listSchemas(snapshot, {
    filter,
    deleted: query.flag('deleted'),
    latestOnly: query.flag('latestOnly'),
    ruleType: query.text('ruleType'),
    also: [...aliases.keys()],
    page: query.page(LARGEST_PAGE),
  });
  return snapshot.view.together(versions, (version) => ({
    ...versionAnswer(snapshot, stored(snapshot, version)),
    aliases: aliases.get(version.subject),
  }));
}
