import { type Row, table } from '../support/report.ts';
import { CONFLUENT_CLOUD, dollarsFor, FARGATE_PAIR, PRICES } from './prices.ts';
import type { Usage } from './usage.ts';

export interface Bill {
  readonly name: string;
  readonly month: Usage;
  /** The part of it that a deployment would have with no alerts, series or digests. */
  readonly registryAlone: Usage;
  readonly schemasStored: number;
}

const money = (dollars: number): string => dollars.toLocaleString('en-US', { style: 'currency', currency: 'USD' });

function rowOf(heading: string, label: string, bills: readonly Bill[], cost: (bill: Bill) => number): Row {
  return { [heading]: label, ...Object.fromEntries(bills.map((bill) => [bill.name, money(cost(bill))])) };
}

export function billTable(bills: readonly Bill[]): string {
  const row = (label: string, cost: (bill: Bill) => number): Row => rowOf('A month of', label, bills, cost);
  const lines = new Set(Object.values(PRICES).map(({ line }) => line));
  return table([
    ...[...lines].map((line) => row(line, ({ month }) => dollarsFor(month, line))),
    row('**Total**', ({ month }) => dollarsFor(month)),
    row(
      'Total if Lambda takes twice as long',
      ({ month }) => dollarsFor(month) + dollarsFor({ gbSeconds: month.gbSeconds ?? 0 }),
    ),
  ]);
}

export function unitTable(units: Readonly<Record<string, Usage>>): string {
  const count = (amount = 0): number => Math.max(0, Math.round(amount));
  return table(
    Object.entries(units).map(([work, usage]) => ({
      Work: work,
      Invocations: count(usage.invocations),
      'Read units': count(usage.readUnits),
      'Write units': count(usage.writeUnits),
      Cost: money(dollarsFor(usage)),
    })),
  );
}

export function alternativesTable(bills: readonly Bill[]): string {
  const row = (label: string, cost: (bill: Bill) => number): Row => rowOf('The registry alone', label, bills, cost);
  const { freeSchemas, eachSchema, advanced } = CONFLUENT_CLOUD;
  return table([
    row('Weir', ({ registryAlone }) => dollarsFor(registryAlone)),
    row('Confluent Schema Registry or Karapace on Fargate', () => FARGATE_PAIR),
    row('Confluent Cloud, the cheaper of Essentials and Advanced', ({ schemasStored }) =>
      Math.min(advanced, Math.max(0, schemasStored - freeSchemas) * eachSchema),
    ),
    row('AWS Glue Schema Registry', () => 0),
  ]);
}

export function breakEven(idleMonth: Usage, read: Usage): string {
  const millions = (FARGATE_PAIR - dollarsFor(idleMonth)) / dollarsFor(read) / 1e6;
  return `Weir costs as much as the Fargate pair at ${millions.toFixed(1)} million registry requests a month.`;
}
