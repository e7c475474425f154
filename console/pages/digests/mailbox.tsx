import type { VNode } from 'preact';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { Empty, Facts, Loaded, Page, Table, Time } from '../../components/index.ts';
import { DIGESTS, DigestsPage, MAILBOX } from './digests-page.tsx';
import { OutsideLink } from './outside-link.tsx';

const MAIL_PATH = '/_local/mail';

interface Mail {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly headers: { readonly date?: string };
}

export function Mailbox(): VNode {
  const empty = <Empty title="No mail yet">On this machine, Weir keeps its mail here and sends none.</Empty>;
  return (
    <DigestsPage>
      <Loaded from={useGet<Mail[]>(MAIL_PATH, { refreshMs: 3000 })} empty={empty}>
        {(mails) => (
          <Table
            label="Mail"
            rows={mails.toReversed()}
            rowKey={({ id }) => id}
            pageParam="page"
            columns={[
              { title: 'Subject', cell: ({ id, subject }) => <a href={path`digests/mailbox/${id}`}>{subject}</a> },
              { title: 'To', cell: ({ to }) => to },
              { title: 'Sent', optional: true, cell: ({ headers }) => <Time at={headers.date} /> },
            ]}
          />
        )}
      </Loaded>
    </DigestsPage>
  );
}

export function MailPage({ id }: { id: string }): VNode {
  const mails = useGet<Mail[]>(MAIL_PATH);
  const mail = mails.data?.find((each) => each.id === id);
  return (
    <Page title={mail?.subject ?? 'Mail'} crumbs={[DIGESTS, MAILBOX]}>
      <Loaded from={mails}>{() => (mail ? <Message {...mail} /> : <Empty title="No such mail" />)}</Loaded>
    </Page>
  );
}

/** Shows the text part. The HTML part never enters a page that holds an API key. */
function Message({ from, to, headers, text }: Mail): VNode {
  return (
    <div class="card stack narrow">
      <Facts
        of={[
          ['From', from],
          ['To', to],
          ['Sent', <Time at={headers.date} />],
        ]}
      />
      <pre>
        {text.split(/(https?:\/\/[^\s<>"]+)/).map((part, i) => (
          <OutsideLink key={i} href={i % 2 === 1 ? part : null}>
            {i % 2 === 1 ? part.replace(/\?.*/, '?…') : part}
          </OutsideLink>
        ))}
      </pre>
    </div>
  );
}
