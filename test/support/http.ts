import { Agent, request } from 'node:http';

export interface Request {
  method: string;
  path: string;
  /** `null` leaves out a header that would be sent otherwise. */
  headers?: Record<string, string | null>;
  body?: unknown;
  rawBody?: string | Buffer;
}

export interface Answer {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  text: string;
  /** The text as JSON, if it is JSON. */
  body: ReturnType<typeof JSON.parse>;
}

const agent = new Agent({ keepAlive: true });

/** Calls a Weir over HTTP, sending each path exactly as written, which `fetch` would not. */
export class Client {
  readonly url: string;
  readonly #headers: Record<string, string>;

  constructor(url: string, key?: string) {
    this.url = url;
    this.#headers = key === undefined ? {} : { authorization: `Basic ${Buffer.from(key).toString('base64')}` };
  }

  get = (path: string) => this.send({ method: 'GET', path });
  post = (path: string, body?: unknown) => this.send({ method: 'POST', path, body });
  put = (path: string, body?: unknown) => this.send({ method: 'PUT', path, body });
  delete = (path: string) => this.send({ method: 'DELETE', path });

  /** `path` may be a whole URL of this Weir, such as a link from a mail. */
  send({ method, path, headers = {}, body, rawBody }: Request): Promise<Answer> {
    const payload = rawBody ?? (body === undefined ? undefined : JSON.stringify(body));
    const all = new Map<string, string | null>(Object.entries(this.#headers));
    if (payload !== undefined) {
      all.set('content-type', 'application/json').set('content-length', `${Buffer.byteLength(payload)}`);
    }
    for (const [name, value] of Object.entries(headers)) all.set(name.toLowerCase(), value);
    const sent = Object.fromEntries([...all].filter((header): header is [string, string] => header[1] !== null));
    const target = path.startsWith(this.url) ? path.slice(this.url.length) : path;

    return new Promise((resolve, reject) => {
      const outgoing = request(this.url, { method, path: target, headers: sent, agent }, (response) => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
        response.on('end', () => {
          const text = Buffer.concat(chunks).toString();
          resolve({ status: response.statusCode!, headers: response.headers, text, body: parseOrNothing(text) });
        });
      });
      outgoing.on('error', reject).end(payload);
    });
  }
}

export function parseOrNothing(text: string) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
