/** Turns the errors of the Kafka client and of Node into ones that say what to mend, and quote no secret. */
import { ProtocolError, ResponseError, TimeoutError } from '@platformatic/kafka';
import { OutboundError } from '../../platform/outbound/index.ts';
import { isKafkaError, KafkaRefusedError, KafkaUnreachableError, type Obstacle } from '../errors.ts';

/** What is known about a connection when it fails. */
export interface Circumstances {
  /** As `host:port`. */
  readonly address: string;
  readonly usesTls: boolean;
  readonly hasCertificate: boolean;
  readonly mechanism: string | undefined;
  /** `greeting` lasts until the first reply, and `first-request` until one that needs authentication is answered. */
  stage: 'dialling' | 'greeting' | 'authenticating' | 'first-request' | 'working';
  /** The client reports only that the socket closed, and not why. */
  socketError?: Error;
  answeredInTls?: boolean;
}

type Verdict = readonly [obstacle: Obstacle, predicate: string];

const UNTRUSTED = /^(UNABLE_TO_|DEPTH_ZERO_|SELF_SIGNED_|CERT_|INVALID_(CA|PURPOSE)$)/;
const CERTIFICATE_ALERT = /ALERT_(\w*CERTIFICATE\w*|UNKNOWN_CA)$/;
const NO_ROUTE = ['EHOSTUNREACH', 'ENETUNREACH', 'EADDRNOTAVAIL', 'ETIMEDOUT'];

/** An error, its causes and its parts. */
function unfold(error: unknown): Error[] {
  if (!(error instanceof Error)) return [];
  const parts: unknown[] = error instanceof AggregateError ? error.errors : [];
  return [error, ...[error.cause, ...parts].flatMap(unfold)];
}

const codeOf = (error: Error): string => ('code' in error ? String(error.code) : '');

export function diagnose(error: unknown, circumstances: Circumstances): KafkaUnreachableError | KafkaRefusedError {
  const errors = [...unfold(error), ...unfold(circumstances.socketError)];
  const known = errors.find(isKafkaError);
  if (known) return known;
  const [obstacle, predicate] =
    judgeNetwork(errors, circumstances) ??
    judgeTls(errors, circumstances) ??
    judgeSasl(errors, circumstances) ??
    judgeSilence(circumstances);
  return new KafkaUnreachableError(obstacle, `${circumstances.address} ${predicate}`);
}

function judgeNetwork(errors: readonly Error[], { stage }: Circumstances): Verdict | undefined {
  const codes = errors.map(codeOf);
  const guard = errors.find((error) => error instanceof OutboundError);
  if (guard) return [guard.failure === 'address' ? 'address' : 'name', `cannot be called: ${guard.message}`];
  if (codes.includes('ENOTFOUND') || codes.includes('EAI_AGAIN')) return ['name', 'has a name that DNS did not find.'];
  if (codes.includes('ECONNREFUSED'))
    return ['port', 'refused the connection. Check the port, and that the broker runs.'];
  if (codes.some((code) => NO_ROUTE.includes(code)) || errors.some((error) => error instanceof TimeoutError)) {
    return stage === 'dialling'
      ? ['timeout', 'did not answer in time. Check routes, security groups and firewalls.']
      : [
          'timeout',
          "took the connection, but did not answer in time. Check that the port is a broker's, and its load.",
        ];
  }
  return undefined;
}

function judgeTls(errors: readonly Error[], circumstances: Circumstances): Verdict | undefined {
  const { usesTls, answeredInTls, stage } = circumstances;
  if (!usesTls) return answeredInTls ? ['tls', 'expects TLS. Give the cluster tls.'] : undefined;

  const codes = errors.map(codeOf);
  const untrusted = codes.find((code) => UNTRUSTED.test(code));
  if (codes.includes('ERR_TLS_CERT_ALTNAME_INVALID')) return ['tls-trust', 'has a certificate for another host name.'];
  if (untrusted === 'CERT_HAS_EXPIRED') return ['tls-trust', 'has a certificate that has expired.'];
  if (untrusted) return ['tls-trust', `has a certificate that Weir does not trust (${untrusted}). Check tls.ca.`];
  // In TLS 1.3 the client's handshake ends before the broker has judged its certificate, and the alert may be lost.
  const wasDropped = stage === 'greeting' && !errors.some((error) => error instanceof ProtocolError);
  if (wasDropped || codes.some((code) => CERTIFICATE_ALERT.test(code))) {
    return circumstances.hasCertificate
      ? ['client-certificate', 'did not accept the client certificate.']
      : ['client-certificate', 'needs a client certificate. Give tls.certificate and tls.key.'];
  }
  return stage === 'dialling' ? ['tls', 'did not complete a TLS handshake. The listener may not use TLS.'] : undefined;
}

function judgeSasl(errors: readonly Error[], { mechanism, stage }: Circumstances): Verdict | undefined {
  if (mechanism === undefined) {
    if (stage !== 'first-request') return undefined;
    return ['mechanism', 'closed the connection at the first request, as a SASL listener does. Give the cluster sasl.'];
  }
  const reasons = errors.filter((error) => error instanceof ProtocolError).map(reasonOf);
  if (reasons.includes('ILLEGAL_SASL_STATE'))
    return ['mechanism', 'does not use SASL. Remove sasl, or check the port.'];
  if (reasons.includes('UNSUPPORTED_SASL_MECHANISM')) {
    const { mechanisms = [] } = errors.map(responseIn<{ mechanisms?: string[] }>).find(Boolean) ?? {};
    return ['mechanism', `does not offer ${mechanism}. It offers ${mechanisms.join(', ').slice(0, 200) || 'nothing'}.`];
  }
  if (stage !== 'authenticating') return undefined;
  return mechanism === 'AWS_MSK_IAM'
    ? ['password', "did not accept the worker's IAM role. Check sasl.region and the prop mskClusterArns."]
    : ['password', `did not accept the user name and password for ${mechanism}.`];
}

function judgeSilence({ stage }: Circumstances): Verdict {
  return stage === 'working'
    ? ['protocol', 'closed the connection, or gave a reply that Weir cannot read. Weir needs Kafka 3.0 or later.']
    : ['protocol', 'does not answer as a Kafka broker does. Check the port.'];
}

const reasonOf = (error: ProtocolError): string => String(error.apiId);

/** The client throws when any part of a response has an error code. This is that response, whole. */
export function responseIn<Response>(error: unknown): Response | undefined {
  return error instanceof ResponseError ? (error.response as Response) : undefined;
}

/** A broker's error code, with its own words if it gave any. */
export function refusalOf(errorCode: number, message?: string | null): KafkaRefusedError {
  try {
    const error = new ProtocolError(errorCode);
    return new KafkaRefusedError(reasonOf(error), message || error.message);
  } catch {
    return new KafkaRefusedError(`ERROR_${errorCode}`, message || `The broker answered with error code ${errorCode}.`);
  }
}
