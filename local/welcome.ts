import type { LocalOptions, LocalWeir } from './index.ts';

/** The start-up text: where Weir is, and a walk from a first schema to a first digest. */
export function welcome({ url, generatedKey }: LocalWeir, { auth, dataFolder }: LocalOptions): string {
  const curl = auth ? 'curl -u "$WEIR_ADMIN_KEY"' : 'curl';
  const post = (path: string, body: object): string =>
    `  ${curl} ${url}${path} -H 'Content-Type: application/json' -d '${JSON.stringify(body)}'`;
  const schema = JSON.stringify({ type: 'record', name: 'Payment', fields: [{ name: 'id', type: 'string' }] });

  const keyNotice = generatedKey && [
    'The administrator key is shown this once:',
    `  export WEIR_ADMIN_KEY=${generatedKey.id}:${generatedKey.secret}`,
    '',
  ];
  return [
    `Weir is ready at ${url}`,
    `Data and mail are in ${dataFolder}. ${auth ? 'Callers need keys.' : 'Every caller is an administrator.'}`,
    '',
    ...(keyNotice ?? []),
    'Ask for a weekly digest, then open the confirmation link in the mail:',
    post('/alert/create', { filter: 'Payment', recipient: 'me@example.com', frequency: 'weekly' }),
    `  curl ${url}/_local/mail`,
    'Register a schema:',
    post('/subjects/payments-value/versions', { schema }),
    'Skip a week, and read the digest:',
    `  curl ${url}/_local/clock -d '{"advance":"7d"}'`,
    `  curl ${url}/_local/mail`,
    '',
  ].join('\n');
}
