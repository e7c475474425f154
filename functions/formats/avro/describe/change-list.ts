import { type Json, type JsonObject, printJson, sortKeys } from '../../exact-json.ts';
import type { WalkBudget } from '../budget.ts';
import { valueLabel } from '../labels.ts';
import { printNumber } from '../numbers.ts';

interface MemberPhrases<Member> {
  readonly added: (member: Member) => string;
  readonly removed: (member: Member) => string;
  readonly reordered: string;
}

/** Collects phrases for the differences that need no knowledge of types. `owner` is what holds the thing compared. */
export class ChangeList {
  readonly phrases: string[] = [];
  readonly #budget: WalkBudget;

  constructor(budget: WalkBudget) {
    this.#budget = budget;
  }

  add(phrase: string): void {
    this.phrases.push(phrase);
  }

  /** @param origins For each member of `after` that continues one of `before`, that one. */
  compareMembers<Member>(
    before: readonly Member[],
    after: readonly Member[],
    origins: ReadonlyMap<Member, Member>,
    phrases: MemberPhrases<Member>,
  ): void {
    this.#budget.spend(before.length + after.length);
    const continued = new Set(origins.values());
    for (const member of after) if (!origins.has(member)) this.add(phrases.added(member));
    for (const member of before) if (!continued.has(member)) this.add(phrases.removed(member));

    const oldOrder = before.filter((member) => continued.has(member));
    const newOrder = after.flatMap((member) => origins.get(member) ?? []);
    if (newOrder.some((member, index) => member !== oldOrder[index])) this.add(phrases.reordered);
  }

  compareAliases(before: readonly string[], after: readonly string[], owner: string): void {
    this.#budget.spend(before.length + after.length);
    const [olds, news] = [new Set(before), new Set(after)];
    for (const alias of news) if (!olds.has(alias)) this.add(`added alias ${alias} to ${owner}`);
    for (const alias of olds) if (!news.has(alias)) this.add(`removed alias ${alias} from ${owner}`);
  }

  compareDocs(before: string | undefined, after: string | undefined, owner: string): void {
    if (before === after) return;
    if (before === undefined) this.add(`added doc to ${owner}`);
    else this.add(after === undefined ? `removed doc from ${owner}` : `changed doc of ${owner}`);
  }

  compareProperties(before: JsonObject, after: JsonObject, owner: string): void {
    for (const key of new Set([...before.keys(), ...after.keys()])) {
      this.compareValues(`property ${key}`, before.get(key), after.get(key), owner);
    }
  }

  compareValues(what: string, before: Json | undefined, after: Json | undefined, owner: string): void {
    if (this.#spelling(before) === this.#spelling(after)) return;
    if (after === undefined) this.add(`removed ${what} from ${owner}`);
    else if (before === undefined) this.add(`set ${what} of ${owner} to ${valueLabel(after)}`);
    else this.add(`changed ${what} of ${owner} from ${valueLabel(before)} to ${valueLabel(after)}`);
  }

  #spelling(value: Json | undefined): string | undefined {
    if (value === undefined) return undefined;
    const text = printJson(sortKeys(value), printNumber);
    this.#budget.spendOnText(text.length);
    return text;
  }
}
