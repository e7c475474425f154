/** Triggers and notifications are the parts of an alert. Their routes differ only in what a `PartKind` says. */
import type * as z from 'zod/mini';
import { json, type Reply, route, type Route } from '../../../platform/http/index.ts';
import type { Author } from '../editing/definitions.ts';
import { type Editor, partOf, type Revision } from '../editing/editor.ts';
import type { Alert, Entity } from '../model.ts';
import { DELETED } from './alerts.ts';

export type PartChange = Omit<Revision, 'deed'> & { readonly alert: Alert };

export interface PartKind<Part extends Entity, Input> {
  readonly noun: 'trigger' | 'notification';
  readonly input: z.ZodMiniType<Input>;
  partsOf(alert: Alert): readonly Part[];
  show(alert: Alert, part: Part): object;
  add(alert: Alert, id: number, input: Input, author: Author): PartChange | Promise<PartChange>;
  update(alert: Alert, stored: Part, input: Input, author: Author): PartChange | Promise<PartChange>;
  remove(alert: Alert, isRemoved: (id: number) => boolean): Alert;
}

export function partRoutes<Part extends Entity, Input>(editor: Editor, kind: PartKind<Part, Input>): Route[] {
  const { noun } = kind;
  const partId = `${noun}Id` as const;
  const all = `/alerts/{id}/${noun}s` as const;
  const one = `${all}/{${partId}}` as const;

  const find = (alert: Alert, id: string): Part => partOf(kind.partsOf(alert), id, noun);
  const showAll = (alert: Alert): Reply => json(kind.partsOf(alert).map((part) => kind.show(alert, part)));
  const showOne = (alert: Alert, id: string): Reply => json(kind.show(alert, find(alert, id)));

  return [
    route({
      method: 'GET',
      path: all,
      access: 'reader',
      handle: async ({ caller, params }) => showAll(await editor.read(caller, params.id)),
    }),
    route({
      method: 'POST',
      path: all,
      access: 'writer',
      body: kind.input,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, async (before, author) => {
          const id = await editor.store.reserveIds();
          return { ...(await kind.add(before, id, body, author)), deed: `added ${noun} ${id}` };
        });
        return showAll(alert);
      },
    }),
    route({
      method: 'DELETE',
      path: all,
      access: 'writer',
      async handle({ caller, params }) {
        const deed = `deleted every ${noun}`;
        await editor.edit(caller, params.id, (before) => ({ alert: kind.remove(before, () => true), deed }));
        return DELETED;
      },
    }),
    route({
      method: 'GET',
      path: one,
      access: 'reader',
      handle: async ({ caller, params }) => showOne(await editor.read(caller, params.id), params[partId]),
    }),
    route({
      method: 'PUT',
      path: one,
      access: 'writer',
      body: kind.input,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, async (before, author) => {
          const stored = find(before, params[partId]);
          return { ...(await kind.update(before, stored, body, author)), deed: `updated ${noun} ${stored.id}` };
        });
        return showOne(alert, params[partId]);
      },
    }),
    route({
      method: 'DELETE',
      path: one,
      access: 'writer',
      async handle({ caller, params }) {
        await editor.edit(caller, params.id, (before) => {
          const { id } = find(before, params[partId]);
          return { alert: kind.remove(before, (each) => each === id), deed: `deleted ${noun} ${id}` };
        });
        return DELETED;
      },
    }),
  ];
}
