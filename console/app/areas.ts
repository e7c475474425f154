import type { Area } from './view.ts';

/** In the order of the navigation. Each area's code is fetched when it is first opened. */
export const AREAS: readonly Area[] = [
  { label: 'Overview', roots: [''], load: () => import('../pages/overview/index.tsx') },
];

export function areaOf(path: string): Area | undefined {
  const [root = ''] = path.split('/');
  return AREAS.find(({ roots }) => roots.includes(root));
}
