import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { navigate } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { ConfirmButton } from '../../components/index.ts';
import type { Subject } from './registry.ts';

interface DeleteProps {
  readonly subject: Subject;
  /** @default the whole subject */
  readonly version?: number;
  readonly permanent: boolean;
}

const SOFT = 'Clients will no longer find it by name, but records written with it can still be read.';
const PERMANENT = 'This cannot be undone. Records written with it may become unreadable.';

export function Delete({ subject: { name, versions }, version, permanent }: DeleteProps): VNode | null {
  if (!useMay(permanent ? 'admin' : 'writer')) return null;
  const isWhole = version === undefined;
  const what = isWhole ? 'subject' : `version ${version}`;
  const verb = permanent ? 'Delete permanently' : 'Delete';

  async function remove(): Promise<void> {
    await api.delete(`${path`/subjects/${name}`}${isWhole ? '' : `/versions/${version}`}?permanent=${permanent}`);
    if (permanent && (isWhole || versions.length === 1)) navigate('schemas');
  }

  return (
    <ConfirmButton
      kind="danger"
      small={!isWhole}
      label={isWhole ? undefined : `${verb}: ${what}`}
      title={`${permanent ? 'Permanently delete' : 'Delete'} ${isWhole ? name : `${what} of ${name}`}?`}
      explanation={permanent ? PERMANENT : `${SOFT}${isWhole ? " The subject's own config is removed." : ''}`}
      typeToConfirm={permanent ? name : undefined}
      confirm={verb}
      action={remove}
      done={`${permanent ? 'Permanently deleted' : 'Soft-deleted'} ${isWhole ? name : what}.`}
    >
      {verb}
    </ConfirmButton>
  );
}
