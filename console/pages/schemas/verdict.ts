export interface Finding {
  readonly description: string;
  readonly errorType?: string;
  readonly path?: string;
  readonly fix?: string;
}

export interface Verdict {
  readonly findings: readonly Finding[];
  /** The version that the schema is at odds with. */
  readonly against?: string;
}

const FINDING = /^\{(?:errorType:'(\w+)', )?path:'(.*?)', description:'(.*)', fix:'(.*)'\}$/s;
const RIVAL = /^\{oldSchemaVersion: (\d+)\}$/;
const CONFIG = /^\{validateFields: /;

/** Reads the messages of a verbose compatibility test. One in no known layout says why the schema is invalid. */
export function readVerdict(messages: readonly string[]): Verdict {
  const findings = messages
    .filter((message) => !RIVAL.test(message) && !CONFIG.test(message))
    .map((message) => {
      const [, errorType, path, description = message, fix] = FINDING.exec(message) ?? [];
      return { errorType, path, description, fix };
    });
  return { findings, against: messages.map((message) => RIVAL.exec(message)?.[1]).find(Boolean) };
}
