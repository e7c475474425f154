import { requireAccess, type Route } from '../../platform/http/index.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { ANY_CONTEXT, parseSubject, requireRegistrable } from '../model/subject.ts';
import { type SchemaRequest, type Terms, termsOf } from '../operations/candidate.ts';
import { testCompatibility } from '../operations/compatibility.ts';
import { deleteSubject, deleteVersion } from '../operations/deletes.ts';
import { findByMetadata, findVersion, lookUp } from '../operations/find.ts';
import { listReferrers, listSubjects, listVersions, type Liveness, pageOf } from '../operations/lists.ts';
import { stored } from '../operations/parsing.ts';
import { register } from '../operations/register.ts';
import { requireValidRuleEdits, toRegistration } from '../operations/tags.ts';
import type { Registry } from '../registry.ts';
import type { Decision } from '../store/store.ts';
import { versionAnswer } from './answers.ts';
import { schemaBody, tagBody } from './bodies.ts';
import { BareText, reading, writing } from './define.ts';
import { LARGEST_PAGE, type Parameters, parseVersion } from './parameters.ts';

const SUBJECT = '/subjects/{subject}';
const VERSIONS = `${SUBJECT}/versions`;
const VERSION = `${VERSIONS}/{version}`;

export function subjectRoutes(registry: Registry): Route[] {
  return [
    reading(registry, { method: 'GET', path: '/subjects' }, (snapshot, { query }) =>
      pageOf(listSubjects(snapshot, query.subjectFilter(ANY_CONTEXT), livenessOf(query)), query.page()),
    ),

    reading(registry, { method: 'POST', path: SUBJECT, body: schemaBody }, (snapshot, { params, query, body }) => {
      const options = { normalize: query.flag('normalize'), deleted: query.flag('deleted') };
      const version = lookUp(snapshot, snapshot.resolve(query.subject(params.subject)), body, options);
      return versionAnswer(snapshot, stored(snapshot, version), { format: query.text('format') });
    }),

    writing(registry, { method: 'DELETE', path: SUBJECT, access: 'writer' }, (snapshot, { params, query }) =>
      deleteSubject(snapshot, snapshot.resolve(query.subject(params.subject)), isPermanent(snapshot, query)),
    ),

    reading(registry, { method: 'GET', path: `${SUBJECT}/metadata` }, (snapshot, { params, query }) => {
      const values = query.all('value');
      const pairs = query
        .all('key')
        .slice(0, values.length)
        .map((key, i) => [key, values[i] ?? ''] as const);
      const version = findByMetadata(
        snapshot,
        snapshot.resolve(query.subject(params.subject)),
        pairs,
        query.flag('deleted'),
      );
      return versionAnswer(snapshot, stored(snapshot, version), { format: query.text('format') });
    }),

    reading(registry, { method: 'GET', path: VERSIONS }, (snapshot, { params, query }) => {
      const [liveness, signed, page] = [livenessOf(query), query.flag('deletedAsNegative'), query.page()];
      const subject = snapshot.resolve(query.subject(params.subject));
      const versions = listVersions(snapshot, subject, signed ? 'both' : liveness, liveness !== 'live');
      return pageOf(versions, page).map(({ version, deleted }) => (signed && deleted ? -version : version));
    }),

    writing(registry, { method: 'POST', path: VERSIONS, access: 'writer', body: schemaBody }, (snapshot, input) =>
      registration(snapshot, termsFor(snapshot, input), input.body, input.query),
    ),

    reading(registry, { method: 'GET', path: VERSION }, (snapshot, input) =>
      versionAnswer(snapshot, stored(snapshot, namedVersion(snapshot, input)), input.query.readOptions()),
    ),

    reading(registry, { method: 'GET', path: `${VERSION}/schema` }, (snapshot, input) => {
      const readable = stored(snapshot, namedVersion(snapshot, input));
      return new BareText(versionAnswer(snapshot, readable, { format: input.query.text('format') }).schema);
    }),

    reading(registry, { method: 'GET', path: `${VERSION}/referencedby` }, (snapshot, input) => {
      const page = input.query.page(LARGEST_PAGE);
      const referrers = listReferrers(snapshot, namedVersion(snapshot, input, true), input.query.flag('deleted'));
      return pageOf(referrers, page);
    }),

    writing(registry, { method: 'DELETE', path: VERSION, access: 'writer' }, (snapshot, { params, query }) => {
      const subject = snapshot.resolve(query.subject(params.subject));
      return deleteVersion(snapshot, subject, parseVersion(params.version), isPermanent(snapshot, query));
    }),

    writing(
      registry,
      { method: 'POST', path: `${VERSION}/tags`, access: 'writer', body: tagBody },
      (snapshot, input) => {
        requireValidRuleEdits(input.body);
        requireRegistrable(snapshot.resolve(input.query.subject(input.params.subject)));
        const version = namedVersion(snapshot, input, false);
        const terms = termsOf(snapshot, parseSubject(version.subject), false);
        return registration(snapshot, terms, toRegistration(snapshot, version, input.body), input.query);
      },
    ),

    reading(registry, { method: 'POST', path: `/compatibility${VERSIONS}`, body: schemaBody }, verdict),
    reading(registry, { method: 'POST', path: `/compatibility${VERSION}`, body: schemaBody }, verdict),
  ];
}

interface Named<Params = object> {
  readonly params: { readonly subject: string } & Params;
  readonly query: Parameters;
}

function termsFor(snapshot: Snapshot, { params, query }: Named): Terms {
  const named = snapshot.requireVisible(query.subject(params.subject));
  snapshot.view.prefetch(() => snapshot.mode(named));
  return termsOf(snapshot, snapshot.resolve(named), query.flag('normalize'));
}

function namedVersion(
  snapshot: Snapshot,
  { params, query }: Named<{ version: string }>,
  deleted = query.flag('deleted'),
): Version {
  return findVersion(snapshot, snapshot.resolve(query.subject(params.subject)), parseVersion(params.version), deleted);
}

function registration(snapshot: Snapshot, terms: Terms, request: SchemaRequest, query: Parameters): Decision<object> {
  const { answer: readable, commit } = register(snapshot, terms, request);
  const answer = versionAnswer(snapshot, readable, { format: query.text('format') });
  return { answer: { ...answer, subject: undefined, ts: undefined, deleted: undefined }, commit };
}

function verdict(snapshot: Snapshot, input: Named<{ version?: string }> & { body: SchemaRequest }): object {
  const { params, query, body } = input;
  const terms = termsFor(snapshot, input);
  const options = {
    version: params.version === undefined ? undefined : parseVersion(params.version),
    verbose: query.flag('verbose'),
  };
  const { compatible, messages } = testCompatibility(snapshot, terms, body, options);
  return { is_compatible: compatible, messages: options.verbose ? messages : undefined };
}

function livenessOf(query: Parameters): Liveness {
  if (query.flag('deletedOnly')) return 'deleted';
  return query.flag('deleted') ? 'both' : 'live';
}

/** A permanent delete can make a topic unreadable, so it takes an administrator. */
function isPermanent({ caller }: Snapshot, query: Parameters): boolean {
  const permanent = query.flag('permanent');
  if (permanent) requireAccess('admin', caller);
  return permanent;
}
