import { isIP } from 'node:net';

/** Settings are given and stored as text, as Kafka's are. A type turns that text into a value. */
export interface SettingType<Value> {
  /** Completes the sentence "It must be …". */
  readonly expects: string;
  /** Gives `undefined` for text that is not of this type. */
  parse(text: string): Value | undefined;
}

export const boolean: SettingType<boolean> = {
  expects: 'true or false',
  parse: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined),
};

export function integer(min: number, max: number): SettingType<number> {
  return {
    expects: `a whole number from ${min} to ${max}`,
    parse: (text) => (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined),
  };
}

/** Empty text gives `null`. */
export function optional<Value>(type: SettingType<Value>): SettingType<Value | null> {
  return { expects: `${type.expects}, or empty`, parse: (text) => (text === '' ? null : type.parse(text)) };
}

export function listOf<Value>(type: SettingType<Value>): SettingType<Value[]> {
  return {
    expects: `a comma-separated list, each item ${type.expects}`,
    parse(text) {
      const items = text.split(',').flatMap((item) => (item.trim() === '' ? [] : [type.parse(item.trim())]));
      return items.every((item) => item !== undefined) ? items : undefined;
    },
  };
}

export const credential: SettingType<string> = {
  expects: 'text on one line',
  parse: (text) => (/^\P{Cc}+$/u.test(text) ? text : undefined),
};

export const ipAddress: SettingType<string> = {
  expects: 'an IPv4 or IPv6 address',
  parse: (text) => (isIP(text) === 0 ? undefined : text),
};

export const mailAddress: SettingType<string> = {
  expects: 'an email address in ASCII, such as weir@example.com',
  parse: (text) => (/^[\w!#$%&'*+/=?^`{|}~.-]{1,64}@[a-z\d-]+(\.[a-z\d-]+)+$/i.test(text) ? text : undefined),
};

/** The value has no trailing slash. */
export const baseUrl: SettingType<string> = {
  expects: 'an http or https URL with no credentials, query or fragment',
  parse(text) {
    if (!/^https?:\/\/[^\s?#@]+$/i.test(text) || !URL.canParse(text)) return undefined;
    return new URL(text).href.replace(/\/$/, '');
  },
};

export const mailDomain: SettingType<string> = {
  expects: 'a domain in ASCII, such as example.com',
  parse: (text) => mailAddress.parse(`weir@${text}`) && text,
};

export const routingKey: SettingType<string> = {
  expects: 'a PagerDuty routing key of 32 characters',
  parse: (text) => (/^[!-~]{32}$/.test(text) ? text : undefined),
};

export function oneOf<const Value extends string>(values: readonly Value[]): SettingType<Value> {
  return { expects: `one of ${values.join(', ')}`, parse: (text) => values.find((value) => value === text) };
}
