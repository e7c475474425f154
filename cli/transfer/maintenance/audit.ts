import type { Entry, StoredRow } from '../../../functions/registry/maintenance/wire.ts';
import { canonical, digestOf } from '../model/content.ts';
import { byPlace, describe, describeId, idKeyOf, keyOf } from '../model/inventory.ts';
import { contextOf, quote, resolve } from '../model/names.ts';
import { withProgress } from '../progress.ts';
import type { Report } from '../report.ts';
import type { Maintenance } from './api.ts';
import { followLog, recordIn, Replay, type StoredVersion } from './snapshot.ts';

/** Holds a Weir's table against its log. Writes may go on: a row that they change meanwhile is not judged. */
export async function audit(weir: Maintenance): Promise<Report> {
  const head = await weir.head();
  const [replay, expected, ids] = [new Replay(), new ExpectedRows(head.unfinished), new IdHistory()];
  const gaps: string[] = [];
  await followLog(weir, { after: 0, through: head.sequence, indexes: true }, (entry) => {
    if (!entry.action) gaps.push(`change ${entry.sequence} is missing from the log, or damaged`);
    ids.apply(entry, replay.versions);
    replay.apply(entry);
    expected.apply(entry);
  });

  const rowFaults = await expected.checkAgainst(weir.rows());
  const meanwhile = { after: head.sequence, through: (await weir.head()).sequence, indexes: true };
  for await (const { edits } of weir.log(meanwhile)) for (const { key } of edits) rowFaults.delete(key);

  const versions = [...replay.versions.values()].sort(byPlace);
  const uncounted = versions.filter(({ subject, id }) => id > (replay.contexts.get(contextOf(subject))?.maxId ?? 0));
  return {
    findings: [
      ...gaps,
      ...ids.faults,
      ...uncounted.map((version) => `${describeId(version)} is above the counter, so it could be given out again`),
      ...[...rowFaults].map(([key, fault]) => `row ${quote(key)} ${fault}`).sort(),
      ...(await checkContents(weir, versions)),
    ],
    notes: [...ids.notes, ...(replay.restoring ? ['a restore has started and not finished'] : [])],
    versions: versions.length,
  };
}

/** Follows what each ID has stood for. */
class IdHistory {
  readonly faults: string[] = [];
  readonly notes: string[] = [];
  readonly #ids = new Map<string, { digest: string; holders: Set<string> }>();

  apply({ sequence, edits }: Entry, before: ReadonlyMap<string, StoredVersion>): void {
    for (const edit of edits) {
      const gone = edit.op === 'remove' && before.get(edit.key);
      if (gone) this.#ids.get(idKeyOf(gone))?.holders.delete(edit.key);

      const version = recordIn(edit, 'versions');
      if (!version) continue;
      const { digest, holders } = this.#ids.get(idKeyOf(version)) ?? { ...version, holders: new Set<string>() };
      if (digest !== version.digest) {
        const text = `${describeId(version)} got other content in change ${sequence}`;
        if (holders.size > 0) this.faults.push(`${text}, while a version had it`);
        else this.notes.push(`${text}, by an import after it had been deleted for good`);
      }
      this.#ids.set(idKeyOf(version), { digest: version.digest, holders: holders.add(edit.key) });
    }
  }
}

interface Imprint {
  /** Of every field but `deleted`, which the log can change alone. */
  readonly digest: string;
  readonly deleted: unknown;
  readonly sequence: number;
}

function imprintOf({ deleted, ...fields }: { deleted?: unknown }, sequence: number): Imprint {
  return { digest: digestOf(canonical(fields)), deleted, sequence };
}

/** Every row that the log says the table has, indexes included. */
class ExpectedRows {
  readonly #rows = new Map<string, Imprint>();
  /** Rows that a large delete may or may not have reached yet. */
  readonly #unsettled = new Set<string>();
  readonly #unfinished: ReadonlySet<number>;

  constructor(unfinished: readonly number[]) {
    this.#unfinished = new Set(unfinished);
  }

  apply({ sequence, edits }: Entry): void {
    for (const edit of edits) {
      const { key } = edit;
      if ('fields' in edit) {
        this.#rows.set(key, imprintOf(edit.fields, sequence));
        this.#unsettled.delete(key);
        continue;
      }
      const before = this.#rows.get(key);
      if (before && edit.op === 'soft-delete') this.#rows.set(key, { ...before, deleted: true, sequence });
      else this.#rows.delete(key);
      if (this.#unfinished.has(sequence)) this.#unsettled.add(key);
    }
  }

  /** Gives what is wrong, by row. */
  checkAgainst(rows: AsyncIterable<StoredRow>): Promise<Map<string, string>> {
    const faults = new Map<string, string>();
    const unseen = new Map(this.#rows);
    return withProgress('Checking the rows', unseen.size, async (advance) => {
      for await (const row of rows) {
        const fault = faultOf(row, this.#rows.get(row.key));
        if (fault) faults.set(row.key, fault);
        if (unseen.delete(row.key)) advance(1);
      }
      for (const [key, { sequence }] of unseen) faults.set(key, `is missing, though change ${sequence} wrote it`);
      for (const key of this.#unsettled) faults.delete(key);
      return faults;
    });
  }
}

function faultOf({ kind, fields, sequence }: StoredRow, expected: Imprint | undefined): string | undefined {
  // Written ahead of a change that may never have happened. Readers check such a row before they believe it.
  const isHint = kind === 'referrers' && sequence === 0;
  if (!expected) return isHint ? undefined : 'is in the table, but should not be by the log';
  const { digest, deleted } = imprintOf(fields, sequence);
  const agrees =
    digest === expected.digest && deleted === expected.deleted && (isHint || sequence === expected.sequence);
  return agrees ? undefined : `is not as change ${expected.sequence} wrote it`;
}

function checkContents(weir: Maintenance, versions: readonly StoredVersion[]): Promise<string[]> {
  const places = new Set(versions.map(keyOf));
  const faults: string[] = [];
  return withProgress('Checking the schemas', versions.length, async (advance) => {
    for await (const [version, found] of weir.withContents(versions)) {
      const name = describe(version);
      if (!found) faults.push(`${name}: the content of ${describeId(version)} is missing or damaged`);
      else if (found.guid !== version.guid) faults.push(`${name}: its guid is not that of its content`);
      for (const reference of found?.content.references ?? []) {
        const target = { ...reference, subject: resolve(reference.subject, version.subject) };
        if (!places.has(keyOf(target))) faults.push(`${name}: refers to ${describe(target)}, which does not exist`);
      }
      advance(1);
    }
    return faults;
  });
}
