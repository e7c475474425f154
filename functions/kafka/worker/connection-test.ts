import { isKafkaError } from '../errors.ts';
import { openSession, type Visit } from '../client/visit.ts';
import type { ConnectionReport } from '../protocol.ts';

export async function testConnection(visit: Visit): Promise<ConnectionReport> {
  try {
    return { ok: true, problems: [], warnings: [], brokers: await (await openSession(visit)).brokers() };
  } catch (error) {
    if (!isKafkaError(error)) throw error;
    const cause = 'obstacle' in error ? error.obstacle : 'refused';
    return { ok: false, problems: [{ cause, message: error.message }], warnings: [] };
  }
}
