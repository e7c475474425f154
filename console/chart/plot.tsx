/** The only module that imports uPlot, so that it is fetched when a chart is first shown. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import type { Line } from './data.ts';
import { type Span, ZoomButtons } from './zoom.tsx';

/** A level across the chart. */
export interface Threshold {
  readonly value: number;
  readonly label: string;
}

/** A moment on the chart. */
export interface Mark {
  readonly time: number;
  readonly isAlarm: boolean;
}

interface Props {
  readonly label: string;
  readonly lines: readonly Line[];
  readonly thresholds: readonly Threshold[];
  readonly marks: readonly Mark[];
  /** Is told the time under the pointer. */
  readonly onPoint: (time: number | undefined) => void;
}

const GRID = { stroke: 'rgb(128 140 152 / 18%)', width: 1 };
const FONT = 'system-ui, sans-serif';
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const SECONDS = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });
const DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

export function Plot(props: Props): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [view, setView] = useState<{ plot: uPlot; shown: Span }>();

  useLayoutEffect(() => {
    const host = element.current;
    if (!host) return undefined;
    const data = uPlot.join(props.lines.map(({ times, values }) => [[...times], [...values]]));
    const plot = new uPlot(
      optionsOf(props, host, (shown) => setView({ plot, shown })),
      data,
      host,
    );
    const resizes = new ResizeObserver(() => plot.setSize({ width: host.clientWidth, height: host.clientHeight }));
    resizes.observe(host);
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    const repaint = (): void => plot.redraw();
    scheme.addEventListener('change', repaint);
    return () => {
      scheme.removeEventListener('change', repaint);
      resizes.disconnect();
      plot.destroy();
    };
  }, [props.lines, JSON.stringify([props.thresholds, props.marks])]);

  return (
    <>
      <div ref={element} class="plot" role="img" aria-label={props.label} />
      {view && (
        <ZoomButtons shown={view.shown} times={view.plot.data[0]} onChange={(span) => view.plot.setScale('x', span)} />
      )}
    </>
  );
}

function optionsOf(
  { lines, thresholds, marks, onPoint }: Props,
  host: HTMLElement,
  onZoom: (shown: Span) => void,
): uPlot.Options {
  const style = getComputedStyle(host);
  const axis = { stroke: () => style.color, grid: GRID, ticks: GRID, font: `12px ${FONT}` };
  const levels = thresholds.map(({ value }) => value);
  const range: uPlot.Range.Function = (_plot, min, max) =>
    uPlot.rangeNum(Math.min(min, ...levels), Math.max(max, ...levels), 0.1, true);

  return {
    width: host.clientWidth,
    height: host.clientHeight,
    ms: 1,
    legend: { show: false },
    cursor: { y: false },
    scales: { y: { range } },
    axes: [
      { ...axis, size: 32, space: 80, values: (_plot, ticks) => ticks.map(formatTick) },
      { ...axis, size: 56, values: (_plot, ticks) => ticks.map((tick) => COMPACT.format(tick)) },
    ],
    series: [{}, ...lines.map(({ colour }) => ({ stroke: colour, width: 1.75, points: { fill: colour } }))],
    hooks: {
      setScale: [({ scales }) => onZoom({ min: scales.x?.min ?? 0, max: scales.x?.max ?? 0 })],
      setCursor: [({ cursor: { idx }, data }) => onPoint(idx == null ? undefined : data[0][idx])],
      draw: [
        (plot) => {
          for (const { time, isAlarm } of marks) drawMark(plot, time, isAlarm ? style.borderTopColor : style.color);
          for (const threshold of thresholds) drawThreshold(plot, threshold, style.borderTopColor);
        },
      ],
    },
  };
}

function formatTick(time: number): string {
  const date = new Date(time);
  if (date.getSeconds() !== 0) return SECONDS.format(date);
  return (date.getHours() === 0 && date.getMinutes() === 0 ? DAY : CLOCK).format(date);
}

function drawMark(plot: uPlot, time: number, colour: string): void {
  const { left, top, width, height } = plot.bbox;
  const x = plot.valToPos(time, 'x', true);
  if (x >= left && x <= left + width + 1) drawDashes(plot.ctx, [x, top], [x, top + height], colour);
}

function drawThreshold(plot: uPlot, { value, label }: Threshold, colour: string): void {
  const { ctx, bbox } = plot;
  const y = plot.valToPos(value, 'y', true);
  drawDashes(ctx, [bbox.left, y], [bbox.left + bbox.width, y], colour);
  ctx.save();
  ctx.font = `${12 * uPlot.pxRatio}px ${FONT}`;
  ctx.fillStyle = colour;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'bottom';
  ctx.fillText(label, bbox.left + 6 * uPlot.pxRatio, y - 3 * uPlot.pxRatio);
  ctx.restore();
}

function drawDashes(ctx: CanvasRenderingContext2D, from: [number, number], to: [number, number], colour: string): void {
  ctx.save();
  ctx.strokeStyle = colour;
  ctx.lineWidth = uPlot.pxRatio;
  ctx.setLineDash([5 * uPlot.pxRatio, 4 * uPlot.pxRatio]);
  ctx.beginPath();
  ctx.moveTo(...from);
  ctx.lineTo(...to);
  ctx.stroke();
  ctx.restore();
}
