import type { VNode } from 'preact';
import { withQuery } from '../api/paths.ts';
import { usePlace } from '../app/location.ts';
import { LinkButton } from './button.tsx';

/** Pages through a history by the URL parameter `before`. It is given the value for the next page, if there is one. */
export function OlderLinks({ before }: { before: string | number | null | undefined }): VNode {
  const { path, query } = usePlace();
  return (
    <div class="row">
      {query.has('before') && <LinkButton href={path}>Newest</LinkButton>}
      {before != null && <LinkButton href={withQuery(path, { before })}>Older</LinkButton>}
    </div>
  );
}
