/** Leads and alerts for the digest benchmark, and what each alert should find. It shares no code with Weir's search. */

const VOCABULARY = 3000;
const GROUPS = ['releases', 'outages', 'audits', 'vendors'];
const SOURCES = ['eu', 'us', 'apac'];
const SYLLABLES = 'ba ke li mo nu pa re si to vu da fe gi ho ju'.split(' ');

export interface Lead {
  readonly id: number;
  readonly name: string;
  readonly description: string;
  readonly topic: string;
  readonly link: string;
  readonly source_group: string;
  readonly source: string;
}

/** A term is a word, words with spaces between them, or the start of a word and a star. */
export interface Search {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  readonly forbidden: readonly string[];
  readonly sources: Readonly<Record<string, string>>;
}

/** `broad` is the worst case: every alert is for some of the commonest words. */
export type Breadth = 'varied' | 'broad';

/** The same on every run. */
export class Workload {
  readonly leads: readonly Lead[];
  readonly #texts: readonly string[];
  readonly #holders = new Map<string, Uint8Array>();
  #state = 1;

  constructor(leadCount: number) {
    this.leads = Array.from({ length: leadCount }, (_, id) => ({
      id,
      name: `${this.#words(5)} ${id}`,
      description: this.#words(20 + this.#below(30)),
      topic: this.#words(2),
      link: `https://news.example.com/${id}`,
      source_group: this.#oneOf(GROUPS),
      source: this.#oneOf(SOURCES),
    }));
    this.#texts = this.leads.map(({ name, description, topic }) => ` ${name} | ${description} | ${topic} `);
  }

  nextSearch(breadth: Breadth): Search {
    const word = (): string => wordAt(this.#below(breadth === 'broad' ? 20 : VOCABULARY));
    const common = (): string => wordAt(this.#below(30));
    const phrase = (): string => (breadth === 'broad' ? `${wordAt(0)} ${word()}` : this.#oneOf(this.leads).topic);
    const terms = this.#oneOf<() => Partial<Search>>([
      () => ({ optional: [word()] }),
      () => ({ optional: [word(), word(), word()] }),
      () => ({ required: [word(), common()] }),
      () => ({ optional: [word(), word()], forbidden: [common()] }),
      () => ({ optional: [phrase()] }),
      () => ({ optional: [`${word().slice(0, -1)}*`] }),
    ])();
    const choice = this.#oneOf([undefined, undefined, 'exclude', this.#oneOf(SOURCES)]);
    const sources = choice === undefined ? {} : { [this.#oneOf(GROUPS)]: choice };
    return { required: [], optional: [], forbidden: [], ...terms, sources };
  }

  /** By looking at every lead. */
  matchesOf({ required, optional, forbidden, sources }: Search): Lead[] {
    const [all = [], some = [], none = []] = [required, optional, forbidden].map((terms) =>
      terms.map((term) => this.#holdersOf(term)),
    );
    let id = 0;
    const holds = (holders: Uint8Array): boolean => holders[id] === 1;
    return this.leads.filter((lead) => {
      id = lead.id;
      if (!(all.length > 0 ? all.every(holds) : some.some(holds)) || none.some(holds)) return false;
      return (sources[lead.source_group] ?? lead.source) === lead.source;
    });
  }

  #holdersOf(term: string): Uint8Array {
    const needle = term.endsWith('*') ? ` ${term.slice(0, -1)}` : ` ${term} `;
    const holders = this.#holders.get(term) ?? new Uint8Array(this.#texts.map((text) => Number(text.includes(needle))));
    this.#holders.set(term, holders);
    return holders;
  }

  /** As in prose, the nth commonest word is about n times rarer than the commonest. */
  #words(count: number): string {
    return Array.from({ length: count }, () => wordAt(Math.floor(VOCABULARY ** this.#random()) - 1)).join(' ');
  }

  #oneOf<Item>(items: readonly Item[]): Item {
    return items[this.#below(items.length)] as Item;
  }

  #below(limit: number): number {
    return Math.floor(this.#random() * limit);
  }

  /** The Park-Miller generator. */
  #random(): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state / 2_147_483_647;
  }
}

const wordAt = (rank: number): string =>
  rank
    .toString(SYLLABLES.length)
    .padStart(3, '0')
    .replaceAll(/./g, (digit) => SYLLABLES[parseInt(digit, SYLLABLES.length)] ?? '');

export function filterOf({ required, optional, forbidden }: Search): string {
  const written = (operator: string, terms: readonly string[]): string[] =>
    terms.map((term) => operator + (term.includes(' ') ? `"${term}"` : term));
  return [...written('+', required), ...written('', optional), ...written('-', forbidden)].join(' ');
}
