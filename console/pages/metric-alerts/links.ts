import { api } from '../../api/client.ts';

/** PUT ignores the links between triggers and notifications, so each that differs takes a request of its own. */
export async function relink(
  present: readonly number[],
  wanted: readonly number[],
  pathOf: (id: number) => string,
): Promise<void> {
  for (const id of wanted) if (!present.includes(id)) await api.post(pathOf(id));
  for (const id of present) if (!wanted.includes(id)) await api.delete(pathOf(id));
}
