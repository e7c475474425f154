import type { ComponentChildren, VNode } from 'preact';

/** For an address that someone else wrote. Anything but a web address stays text. */
export function OutsideLink({ href, children }: { href: string | null; children: ComponentChildren }): VNode {
  if (!href || !/^https?:\/\//i.test(href)) return <>{children}</>;
  return (
    <a href={href} target="_blank" rel="noopener noreferrer">
      {children}
    </a>
  );
}
