/** A cluster's definition as the text of a form, and back. */
import type { ClusterDefinition, Sasl } from '../../../functions/kafka/clusters/cluster.ts';

export interface ClusterDraft {
  readonly bootstrapServers: string;
  readonly usesTls: boolean;
  readonly ca: string;
  readonly certificate: string;
  readonly key: string;
  readonly keyPassword: string;
  readonly mechanism: Sasl['mechanism'] | '';
  readonly username: string;
  readonly password: string;
  readonly region: string;
  readonly source: '' | 'prometheus' | 'cloudWatch';
  readonly port: string;
  readonly endpoints: string;
  readonly exporterCa: string;
  readonly clusterName: string;
  readonly topics: string;
  readonly staticConfig: string;
}

export function draftOf(definition: Partial<ClusterDefinition> = {}): ClusterDraft {
  const { bootstrapServers = [], tls, sasl, prometheus, cloudWatch, staticConfig = {} } = definition;
  return {
    bootstrapServers: bootstrapServers.join(', '),
    usesTls: tls !== undefined,
    ca: '',
    certificate: '',
    key: '',
    keyPassword: '',
    ...tls,
    mechanism: '',
    username: '',
    password: '',
    region: '',
    ...sasl,
    source: prometheus ? 'prometheus' : cloudWatch ? 'cloudWatch' : '',
    port: `${prometheus?.port ?? ''}`,
    endpoints: prometheus?.endpoints?.map(({ url, broker }) => `${url} ${broker ?? ''}`.trim()).join('\n') ?? '',
    exporterCa: prometheus?.ca ?? '',
    clusterName: cloudWatch?.clusterName ?? '',
    topics: cloudWatch?.topics?.join(', ') ?? '',
    staticConfig: formatProperties(staticConfig),
  };
}

const given = (text: string): string | undefined => text || undefined;

export function bodyOf(draft: ClusterDraft): object {
  const { bootstrapServers, ca, certificate, key, keyPassword, mechanism, username, password, source } = draft;
  const login = mechanism === 'AWS_MSK_IAM' ? { region: given(draft.region) } : { username, password };
  const tls = { ca: given(ca), certificate: given(certificate), key: given(key), keyPassword: given(keyPassword) };
  const topics = draft.topics.split(/[\s,]+/).filter(Boolean);
  return {
    bootstrapServers,
    tls: draft.usesTls ? tls : undefined,
    sasl: mechanism ? { mechanism, ...login } : undefined,
    prometheus: source === 'prometheus' ? exportersOf(draft) : undefined,
    cloudWatch: source === 'cloudWatch' ? { clusterName: draft.clusterName, topics } : undefined,
    staticConfig: parseProperties(draft.staticConfig),
  };
}

function exportersOf({ port, endpoints, exporterCa }: ClusterDraft): object {
  const lines = endpoints.split('\n').filter((line) => line.trim() !== '');
  return {
    port: port === '' ? undefined : Number(port),
    endpoints: lines.map((line) => {
      const [url, broker] = line.trim().split(/\s+/);
      // An ID that is not a number is sent as it is, for the API to refuse.
      return { url, broker: broker !== undefined && /^\d+$/.test(broker) ? Number(broker) : broker };
    }),
    ca: given(exporterCa),
  };
}

const ESCAPES = new Map([
  ['\n', 'n'],
  ['\r', 'r'],
]);
const UNESCAPES = new Map([...ESCAPES].map(([character, letter]) => [letter, character]));

const escape = (text: string, special: RegExp): string =>
  text.replace(special, (each) => `\\${ESCAPES.get(each) ?? each}`);
const unescape = (text: string): string => text.replace(/\\(.)/gs, (_, each: string) => UNESCAPES.get(each) ?? each);

/** One `name=value` on each line, escaped as in a properties file, so that a value of several lines survives. */
export function formatProperties(properties: Readonly<Record<string, string>>): string {
  return Object.entries(properties)
    .map(([name, value]) => `${escape(name, /[\\=#]/g)}=${escape(value, /[\\\n\r]|^\s/g)}`)
    .join('\n');
}

export function parseProperties(text: string): Record<string, string> {
  const entries = text.split('\n').flatMap((line, i) => {
    if (/^\s*(#|$)/.test(line)) return [];
    const [, name, value] = /^((?:[^\\=]|\\.)+)=\s*(.*)$/s.exec(line) ?? [];
    if (name === undefined || value === undefined) throw new Error(`staticConfig needs name=value on line ${i + 1}.`);
    return [[unescape(name.trim()), unescape(value)] as const];
  });
  return Object.fromEntries(entries);
}
