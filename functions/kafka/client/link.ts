import { isIP, type Socket } from 'node:net';
import { type API, apiVersionsV3, Connection, type ConnectionOptions, TimeoutError } from '@platformatic/kafka';
import { VERSION } from '../../platform/version.ts';
import { type Address, formatAddress } from '../clusters/cluster.ts';
import { KafkaUnreachableError } from '../errors.ts';
import { BROKER_TIMEOUT_MS, MAX_BYTES_PER_CONNECTION } from '../limits.ts';
import { type Circumstances, diagnose, responseIn } from './diagnosis.ts';

/** How a TLS alert starts, which is what a TLS listener answers to plain text. */
const TLS_ALERT = Buffer.from([0x15, 0x03]);

export interface Security extends Pick<ConnectionOptions, 'tls' | 'sasl'> {
  /** As the user knows it. */
  readonly mechanism?: string;
}

export function circumstancesOf(address: Address, { tls, mechanism }: Security): Circumstances {
  const hasCertificate = tls?.cert !== undefined;
  return { address: formatAddress(address), usesTls: tls !== undefined, hasCertificate, mechanism, stage: 'dialling' };
}

/** One connection to one broker. Its methods throw only `KafkaUnreachableError`. */
export class Link {
  readonly #address: Address;
  readonly #connection: Connection;
  readonly #circumstances: Circumstances;
  #newestVersions = new Map<number, number>();

  constructor(address: Address, security: Security) {
    const { tls, sasl } = security;
    this.#address = address;
    this.#circumstances = circumstancesOf(address, security);
    this.#connection = new Connection('weir', {
      tls,
      sasl,
      tlsServerName: tls && isIP(address.host) === 0 ? address.host : undefined,
      connectTimeout: BROKER_TIMEOUT_MS,
      requestTimeout: BROKER_TIMEOUT_MS,
    });
    // Each error also reaches the call that it fails.
    this.#connection.on('error', () => undefined);
    this.#connection.on('sasl:handshake', () => (this.#circumstances.stage = 'authenticating'));
  }

  /** Dials `ip`, which the address guard has passed, so that DNS is not asked a second time. */
  async open(ip: string): Promise<this> {
    try {
      const connecting = this.#connection.connect(ip, this.#address.port);
      this.#watch(this.#connection.socket);
      await connecting;
      const { apiKeys } = await apiVersionsV3.api.async(this.#connection, 'weir', VERSION);
      this.#newestVersions = new Map(apiKeys.map(({ apiKey, maxVersion }) => [apiKey, maxVersion]));
      this.#circumstances.stage = this.#circumstances.mechanism ? 'working' : 'first-request';
      return this;
    } catch (error) {
      throw this.#fail(error);
    }
  }

  supports({ key, version }: { readonly key: number; readonly version: number }): boolean {
    return (this.#newestVersions.get(key) ?? -1) >= version;
  }

  /** Gives the response even if it holds error codes, since each concerns only its own topic, group or resource. */
  async send<Request extends unknown[], Response>(api: API<Request, Response>, ...request: Request): Promise<Response> {
    const response = await api.async(this.#connection, ...request).catch((error: unknown) => {
      const partial = responseIn<Response>(error);
      if (partial === undefined) throw this.#fail(error);
      return partial;
    });
    this.#circumstances.stage = 'working';
    return response;
  }

  /** Whatever is still waiting fails as timed out. */
  close(): void {
    const socket: Socket | undefined = this.#connection.socket;
    this.#circumstances.socketError ??= new TimeoutError('The connection was given up');
    socket?.destroy();
    // Ends the timer by which the client renews a SASL session.
    this.#connection.close(() => undefined);
  }

  /** A broker answers in order, so a connection on which a request has failed is of no more use. */
  #fail(error: unknown): Error {
    const diagnosis = diagnose(error, this.#circumstances);
    this.#circumstances.socketError = diagnosis;
    this.close();
    return diagnosis;
  }

  #tooMuchData(): Error {
    const problem = `sent more than the ${MAX_BYTES_PER_CONNECTION} bytes that Weir reads from one connection.`;
    return new KafkaUnreachableError('protocol', `${this.#circumstances.address} ${problem}`);
  }

  #watch(socket: Socket): void {
    socket.on('error', (error) => (this.#circumstances.socketError ??= error));
    socket.once(this.#circumstances.usesTls ? 'secureConnect' : 'connect', () => {
      this.#circumstances.stage = 'greeting';
      this.#guardReplies(socket);
    });
  }

  /** The client buffers without limit, and throws from its data listener at some garbage, which would end the process. */
  #guardReplies(socket: Socket): void {
    const listeners = socket.listeners('data') as ((chunk: Buffer) => void)[];
    let received = 0;
    socket.removeAllListeners('data').on('data', (chunk: Buffer) => {
      if (received === 0) this.#circumstances.answeredInTls = chunk.subarray(0, TLS_ALERT.length).equals(TLS_ALERT);
      const announced = received === 0 && chunk.length >= 4 ? chunk.readUInt32BE() : 0;
      received += chunk.length;
      if (received > MAX_BYTES_PER_CONNECTION) this.#circumstances.socketError ??= this.#tooMuchData();
      try {
        if (Math.max(announced, received) > MAX_BYTES_PER_CONNECTION) throw new Error('The reply is too large');
        for (const listener of listeners) listener(chunk);
      } catch {
        socket.destroy(new Error('The reply cannot be read'));
      }
    });
  }
}
