import type { LocalOptions, LocalWeir } from './index.ts';

/** The start-up text: where Weir is, and a walk from a first schema to a first digest. */
export function welcome({ url, generatedKey }: LocalWeir, { auth, dataFolder }: LocalOptions): string {
  const curl = auth ? 'curl -u "$WEIR_ADMIN_KEY"' : 'curl';
  const post = (path: string, body: object): string =>
    `  ${curl} ${url}${path} -H 'Content-Type: application/json' -d '${JSON.stringify(body)}'`;
  const advance = (time: string): string => `  curl ${url}/_local/clock -d '{"advance":"${time}"}'`;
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
    'Ask for a weekly digest:',
    post('/alert/create', { filter: 'Payment', recipient: 'me@example.com', frequency: 'weekly' }),
    'Wait for the confirmation mail, and use its link:',
    advance('0s'),
    `  curl -X POST "$(curl -s ${url}/_local/mail | grep -o 'http[^"\\]*/auth/confirm[^"\\]*' | tail -n 1)"`,
    'Register a schema:',
    post('/subjects/payments-value/versions', { schema }),
    'Skip a week, and read the digest:',
    advance('7d'),
    `  curl ${url}/_local/mail`,
    '',
  ].join('\n');
}
