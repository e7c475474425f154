import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { LeadView } from '../../../functions/digests/leads/lead.ts';
import { withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { navigate, setQuery, usePlace } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import {
  Badge,
  count,
  Empty,
  Form,
  LinkButton,
  Loaded,
  Notice,
  Pager,
  Section,
  TextField,
  Time,
  useDraft,
} from '../../components/index.ts';
import { DEFAULT_CONTEXT, splitSubject, subjectHref } from '../schemas/names.ts';
import { DigestsPage, KEYWORDS_HINT } from './digests-page.tsx';
import { OutsideLink } from './outside-link.tsx';
import { rulesIn, sourceQuery, type SourceRule, SourceRules } from './sources.tsx';

interface Results {
  readonly leads: readonly LeadView[];
  readonly num_results: number;
  readonly num_pages: number;
  readonly page: number;
  readonly truncated?: boolean;
}

/** The URL's parameters are those of `GET /leads`. */
export function LeadSearch(): VNode {
  const { query } = usePlace();
  const results = useGet<Results>(withQuery('/leads', Object.fromEntries(query)));
  return (
    <DigestsPage>
      <div class="card">
        <SearchForm query={query} />
      </div>
      <Loaded from={results}>{(loaded) => <Leads {...loaded} isFiltered={query.size > 0} />}</Loaded>
    </DigestsPage>
  );
}

function SearchForm({ query }: { query: URLSearchParams }): VNode {
  const { draft, bind, update } = useDraft(searchIn(query));
  useLayoutEffect(() => update(searchIn(query)), [query]);
  const { filter, from, to, sources } = draft;
  const saveAsAlert = useMay('writer') && (
    <LinkButton href={withQuery('digests/alerts/new', { filter, ...sourceQuery(sources) })}>Save as alert</LinkButton>
  );

  return (
    <Form
      submit="Search"
      onSubmit={async () => navigate(withQuery('digests', { filter, from, to, ...sourceQuery(sources) }))}
      actions={saveAsAlert}
    >
      <div class="columns">
        <TextField label="Keywords" hint={KEYWORDS_HINT} {...bind('filter')} />
        <div class="fields">
          <TextField label="From" type="date" {...bind('from')} />
          <TextField label="To" type="date" {...bind('to')} />
        </div>
      </div>
      <SourceRules {...bind('sources')} />
    </Form>
  );
}

function searchIn(
  query: URLSearchParams,
): Record<'filter' | 'from' | 'to', string> & { sources: readonly SourceRule[] } {
  const text = (name: string): string => query.get(name) ?? '';
  return { filter: text('filter'), from: text('from'), to: text('to'), sources: rulesIn(query) };
}

function Leads({
  leads,
  num_results,
  num_pages,
  page,
  truncated,
  isFiltered,
}: Results & { isFiltered: boolean }): VNode {
  if (leads.length === 0) {
    return (
      <Empty title={isFiltered ? 'No lead matches' : 'No leads yet'}>
        Schema changes, configuration changes and incidents become leads. An alert mails you the new ones that match.
      </Empty>
    );
  }
  return (
    <Section title={count(num_results, 'lead')}>
      {truncated && <Notice tone="warning">Only the newest leads were searched.</Notice>}
      <ul class="list">
        {leads.map((lead) => (
          <Lead key={lead.id} {...lead} />
        ))}
      </ul>
      <Pager page={page} pages={num_pages} onChange={(next) => setQuery({ page: next })}>
        Page {page} of {num_pages}
      </Pager>
    </Section>
  );
}

function Lead({ name, link, subject, description, topic, source_group, source, published_dt }: LeadView): VNode {
  const hasPage = subject !== undefined && splitSubject(subject).name !== '';
  return (
    <li>
      <strong>
        {hasPage ? <a href={subjectHref(subject)}>{name}</a> : <OutsideLink href={link}>{name}</OutsideLink>}
      </strong>
      {description && <p>{description}</p>}
      <small class="row muted">
        {source_group && <Badge>{source_group}</Badge>}
        {source && source !== DEFAULT_CONTEXT && <span>{source}</span>}
        {topic && <span>{topic}</span>}
        <Time at={published_dt} />
      </small>
    </li>
  );
}
