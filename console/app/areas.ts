import type { Area } from './view.ts';

/** In the order of the navigation. Each area's code is fetched when it is first opened. */
export const AREAS: readonly Area[] = [
  { label: 'Overview', roots: [''], load: () => import('../pages/overview/index.tsx') },
  { label: 'Schemas', roots: ['schemas'], group: 'Registry', load: () => import('../pages/schemas/index.tsx') },
  { label: 'Linking', roots: ['linking'], group: 'Registry', load: () => import('../pages/linking/index.tsx') },
  { label: 'Alerts', roots: ['alerts'], group: 'Alerting', load: () => import('../pages/alerts/index.tsx') },
  {
    label: 'Metric alerts',
    roots: ['metric-alerts'],
    group: 'Alerting',
    load: () => import('../pages/metric-alerts/index.tsx'),
  },
  { label: 'Charts', roots: ['chart'], group: 'Alerting', load: () => import('../pages/chart/index.tsx') },
  { label: 'Digests', roots: ['digests'], group: 'Alerting', load: () => import('../pages/digests/index.tsx') },
  { label: 'Clusters', roots: ['clusters'], group: 'Configuration', load: () => import('../pages/clusters/index.tsx') },
  {
    label: 'Settings',
    roots: ['settings'],
    group: 'Configuration',
    needs: 'operator',
    load: () => import('../pages/settings/index.tsx'),
  },
  {
    label: 'Keys',
    roots: ['keys'],
    group: 'Configuration',
    needs: 'operator',
    load: () => import('../pages/keys/index.tsx'),
  },
];

export function areaOf(path: string): Area | undefined {
  const [root = ''] = path.split('/');
  return AREAS.find(({ roots }) => roots.includes(root));
}
