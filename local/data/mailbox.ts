import { mkdirSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from './files.ts';

export interface Mail {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly subject: string;
  readonly text: string;
  readonly html: string;
  /** By lower-case name. */
  readonly headers: Readonly<Record<string, string>>;
}

const MAIL_FILE = /^(\d{8})\.eml$/;

/** Where local mail ends up: a folder of numbered `.eml` files. */
export class Mailbox {
  readonly #folder: string;
  #lastNumber: number;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    this.#folder = folder;
    this.#lastNumber = Number(this.#ids().at(-1) ?? 0);
  }

  /** Gives the message's ID. */
  add(message: Uint8Array): string {
    const id = String((this.#lastNumber += 1)).padStart(8, '0');
    writeAtomically(join(this.#folder, `${id}.eml`), message);
    return id;
  }

  /** Oldest first. */
  async list(): Promise<Mail[]> {
    const mails = [];
    for (const id of this.#ids()) mails.push(await parseMail(id, await readFile(join(this.#folder, `${id}.eml`))));
    return mails;
  }

  #ids(): string[] {
    return readdirSync(this.#folder)
      .flatMap((name) => MAIL_FILE.exec(name)?.[1] ?? [])
      .sort();
  }
}

async function parseMail(id: string, message: Uint8Array): Promise<Mail> {
  const { default: PostalMime } = await import('postal-mime');
  const { from, to = [], subject = '', text = '', html = '', headers } = await PostalMime.parse(message);
  return {
    id,
    from: from?.address ?? '',
    to: to.map(({ address }) => address).join(', '),
    subject,
    text,
    html,
    headers: Object.fromEntries(headers.map(({ key, value }) => [key, value])),
  };
}
