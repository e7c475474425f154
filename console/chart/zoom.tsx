import type { VNode } from 'preact';
import { Button } from '../components/index.ts';

/** In epoch milliseconds. */
export interface Span {
  readonly min: number;
  readonly max: number;
}

interface Props {
  readonly shown: Span;
  /** Of all the points, in order. */
  readonly times: ArrayLike<number>;
  readonly onChange: (span: Span) => void;
}

const NARROWEST_MS = 1000;
const RANGE = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** `scale` multiplies the width, and `shift` is in widths. */
const MOVES = [
  { name: 'Zoom in', scale: 0.5, shift: 0 },
  { name: 'Zoom out', scale: 2, shift: 0 },
  { name: 'Earlier', scale: 1, shift: -0.5 },
  { name: 'Later', scale: 1, shift: 0.5 },
] as const;

/** What dragging does, for a keyboard or a finger. */
export function ZoomButtons({ shown, times, onChange }: Props): VNode | null {
  const whole = { min: times[0] ?? 0, max: times[times.length - 1] ?? 0 };
  if (whole.min === whole.max) return null;
  return (
    <div class="row">
      {MOVES.map((move) => (
        <Button key={move.name} small onClick={() => onChange(moved(shown, whole, move))}>
          {move.name}
        </Button>
      ))}
      <small class="muted">{RANGE.formatRange(shown.min, shown.max)}</small>
    </div>
  );
}

/** Never beyond the data. */
function moved({ min, max }: Span, whole: Span, { scale, shift }: (typeof MOVES)[number]): Span {
  const width = Math.min(Math.max((max - min) * scale, NARROWEST_MS), whole.max - whole.min);
  const middle = (min + max) / 2 + width * shift;
  const start = Math.min(Math.max(middle - width / 2, whole.min), whole.max - width);
  return { min: start, max: start + width };
}
