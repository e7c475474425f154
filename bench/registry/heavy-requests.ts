import { millisecondsFor, rounded, type Row, table } from '../support/report.ts';
import type { WeirProcess } from '../support/weir-process.ts';
import { schemaOf } from './fill.ts';

/** Times one of each request whose work does grow with the registry or the subject. It deletes the subject `long`. */
export async function measureHeavyRequests(weir: WeirProcess): Promise<string> {
  const rows: Row[] = [];
  async function time(Request: string, ...call: Parameters<WeirProcess['call']>): Promise<void> {
    rows.push({ Request, Milliseconds: rounded(await millisecondsFor(() => weir.call(...call))) });
  }

  await weir.call('/subjects/long', { schema: schemaOf('f1') });
  await time('A lookup among 10,000 versions', '/subjects/long', { schema: schemaOf('f5') });
  await time('Registering the next', '/subjects/long/versions', { schema: schemaOf('next') });
  await time('Listing them', '/subjects/long/versions');
  await time('Listing 100,000 subjects', '/subjects');
  await time('Listing those again', '/subjects');
  await time('The last page of `/schemas`', '/schemas?offset=109000');
  await weir.call('/config/long', { compatibility: 'FULL_TRANSITIVE' }, 'PUT');
  await time('Registering against all 10,000, under `FULL_TRANSITIVE`', '/subjects/long/versions', {
    schema: schemaOf('last'),
  });
  await time('Soft-deleting them', '/subjects/long', undefined, 'DELETE');
  await time('Deleting them for good', '/subjects/long?permanent=true', undefined, 'DELETE');
  return table(rows);
}
