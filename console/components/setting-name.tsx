import type { VNode } from 'preact';

/** A name such as `log.retention.hours`, which breaks after a dot where it does not fit. */
export function SettingName({ name }: { name: string }): VNode {
  return <code class="wrap">{name.split(/(?<=\.)/).map((part, i) => (i === 0 ? part : [<wbr key={i} />, part]))}</code>;
}
