import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useQueryParam } from '../app/location.ts';
import { Button } from './button.tsx';
import { formatNumber } from './words.ts';

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => ComponentChildren;
  /** `actions` holds buttons, and shows its title to screen readers only. */
  readonly kind?: 'number' | 'actions';
  /** Left out at phone width. */
  readonly optional?: boolean;
}

interface TableProps<Row> {
  readonly label: string;
  readonly rows: readonly Row[];
  /** `false` stands for a column that the role does not get. */
  readonly columns: readonly (Column<Row> | false)[];
  readonly rowKey: (row: Row) => string | number;
  readonly pageSize?: number;
  /** The URL parameter that keeps the page number. Without it, the table keeps the number itself. */
  readonly pageParam?: string;
}

/** Renders one page of its rows, so that it stays quick however many there are. */
export function Table<Row>({ label, rows, columns, rowKey, pageSize = 50, pageParam }: TableProps<Row>): VNode {
  const own = useState('1');
  const inUrl = useQueryParam(pageParam ?? '', '1');
  const [wanted, setPage] = pageParam ? inUrl : own;
  const pages = Math.ceil(rows.length / pageSize);
  const page = Math.max(1, Math.min(Number.parseInt(wanted) || 1, pages));
  const start = (page - 1) * pageSize;
  const visible = rows.slice(start, start + pageSize);
  const shown = columns.filter((column) => column !== false);
  const classOf = ({ kind, optional }: Column<Row>): string => [kind, optional && 'optional'].filter(Boolean).join(' ');

  return (
    <div class="table">
      <div class="scroller" tabIndex={0} role="group" aria-label={label}>
        <table aria-label={label}>
          <thead>
            <tr>
              {shown.map((column) => (
                <th key={column.title} scope="col" class={classOf(column)}>
                  <span class={column.kind === 'actions' ? 'unseen' : undefined}>{column.title}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {visible.map((row) => (
              <tr key={rowKey(row)}>
                {shown.map((column) => (
                  <td key={column.title} class={classOf(column)}>
                    {column.cell(row)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Pager page={page} pages={pages} onChange={(next) => setPage(`${next}`)}>
        {formatNumber(start + 1)}–{formatNumber(start + visible.length)} of {formatNumber(rows.length)}
      </Pager>
    </div>
  );
}

interface PagerProps {
  /** From 1. */
  readonly page: number;
  readonly pages: number;
  readonly onChange: (page: number) => void;
  /** Says where in the list the page is. */
  readonly children: ComponentChildren;
}

export function Pager({ page, pages, onChange, children }: PagerProps): VNode | null {
  if (pages <= 1) return null;
  return (
    <div class="pager">
      <span class="muted" aria-live="polite">
        {children}
      </span>
      <Button small disabled={page === 1} onClick={() => onChange(page - 1)}>
        Previous
      </Button>
      <Button small disabled={page === pages} onClick={() => onChange(page + 1)}>
        Next
      </Button>
    </div>
  );
}
