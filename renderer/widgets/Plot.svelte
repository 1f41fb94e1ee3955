<script lang="ts" module>
  export interface Line {
    readonly name: string;
    /** A variable of the theme. */
    readonly color: string;
    readonly values: ArrayLike<number | null>;
    readonly asPoints?: boolean;
    readonly isDashed?: boolean;
  }
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import uPlot from 'uplot';
  import { ui } from '../window/ui.svelte';

  interface Props {
    label: string;
    lines: readonly Line[];
    /** Fills the area below, and leaves out the scale at the side. */
    isDistribution?: boolean;
    /** Places along the bottom to mark. */
    marks?: readonly number[];
    top?: number;
    /** Places where a line goes past `top`, each marked in a variable of the theme. */
    cuts?: readonly { readonly at: number; readonly color: string }[];
    /** The part of the bottom axis to show, until the user zooms. */
    span?: readonly [number, number];
    /** Where the values are along the bottom, if not at 0, 1, 2… */
    bins?: { readonly first: number; readonly step: number };
    /** The same, where they are not evenly spaced. The scale at the side then fits the values, and may leave out 0. */
    x?: readonly number[];
    /** Leaves out both scales. */
    isBare?: boolean;
    onpoint?: (index: number | undefined) => void;
  }

  const DASH = [5, 4];
  const WHOLE_STEPS = [1, 10, 100, 1000].flatMap((unit) => [unit, 2 * unit, 5 * unit]);

  const {
    label,
    lines,
    isDistribution = false,
    marks = [],
    top,
    cuts = [],
    span,
    bins,
    x,
    isBare,
    onpoint,
  }: Props = $props();
  let element: HTMLDivElement;
  let width = $state(0);
  let height = $state(0);
  let plot = $state.raw<uPlot>();
  let isZoomed = false;

  const length = $derived(Math.max(1, ...lines.map(({ values }) => values.length)));
  const places = $derived(x ?? Array.from({ length }, (_, index) => (bins ? bins.first + index * bins.step : index)));
  const shape = $derived(
    JSON.stringify([ui.preferences.theme, lines.map(({ name }) => name), isDistribution && (bins ? 'bins' : length)]),
  );
  const themed = (variable: string): string => getComputedStyle(element).getPropertyValue(variable);

  const shortTicks = (_: uPlot, ticks: number[]): number[] => ticks.map((tick) => Number(tick.toPrecision(10)));

  function zoom(isIn: boolean): void {
    isZoomed = isIn;
  }

  function drawMarks(own: uPlot): void {
    const { ctx, bbox } = own;
    ctx.fillStyle = themed('--muted');
    for (const mark of marks) {
      const x = Math.round(own.valToPos(mark, 'x', true));
      for (let y = 0; y < bbox.height && x >= bbox.left && x <= bbox.left + bbox.width; y += 6)
        ctx.fillRect(x, bbox.top + y, 1, 3);
    }
  }

  function drawCuts(own: uPlot): void {
    const { ctx, bbox } = own;
    const size = 4 * devicePixelRatio;
    for (const { at, color } of cuts) {
      const x = own.valToPos(at, 'x', true);
      if (x < bbox.left - 1 || x > bbox.left + bbox.width + 1) continue;
      ctx.fillStyle = themed(color);
      ctx.beginPath();
      ctx.moveTo(x, bbox.top - 1.5 * size);
      ctx.lineTo(x + size, bbox.top);
      ctx.lineTo(x - size, bbox.top);
      ctx.fill();
    }
  }

  function create(): uPlot {
    const axis = {
      stroke: themed('--muted'),
      font: '10px "Inter Variable"',
      grid: { stroke: `${themed('--line')}80`, width: 1 },
      ticks: { show: false },
      gap: 3,
    };
    const series = lines.map(({ color, asPoints, isDashed }): uPlot.Series => {
      const stroke = themed(color);
      return asPoints
        ? { stroke, paths: () => null, points: { show: true, size: 6, fill: stroke } }
        : {
            stroke,
            width: x || isBare ? 1.5 : 1,
            dash: isDashed ? DASH : undefined,
            fill: isDistribution ? `${stroke}30` : undefined,
            points: { show: false },
          };
    });
    const steps = Array.from({ length: 20 }, (_, power) => 2 ** power);
    const wholeSteps = isDistribution ? steps : WHOLE_STEPS;
    const options: uPlot.Options = {
      width,
      height,
      legend: { show: false },
      padding: isDistribution ? [6, 18, 0, 18] : [6, 12, 0, 0],
      cursor: { y: false, points: { show: false } },
      scales: {
        x: { time: false, range: (_, min, max) => (span && !isZoomed ? [...span] : [min, max]) },
        y: x
          ? {}
          : { range: (_, min, max) => [Math.min(0, 1.08 * min), top ?? (Math.max(0, 1.08 * max) || Number(min >= 0))] },
      },
      axes: [
        {
          ...axis,
          show: !isBare,
          size: 20,
          ...(bins || x ? { space: x ? 40 : 64, values: shortTicks } : { space: 44, incrs: wholeSteps }),
        },
        { ...axis, show: !isDistribution && !isBare, size: 46, space: 22 },
      ],
      series: [{}, ...series],
      hooks: {
        draw: [drawMarks, drawCuts],
        setCursor: [({ cursor }) => onpoint?.(cursor.idx ?? undefined)],
        setSelect: [({ select }) => zoom(isZoomed || select.width > 0)],
      },
    };
    return new uPlot(options, [[], ...lines.map(() => [])], element);
  }

  $effect(() => {
    if (!shape) return;
    const created = untrack(create);
    plot = created;
    isZoomed = false;
    return () => created.destroy();
  });

  $effect(() => plot?.setSize({ width, height }));

  $effect(() => {
    if (plot?.series.length !== lines.length + 1) return;
    plot.setData([places as number[], ...lines.map(({ values }) => values as number[])], !isZoomed);
    if (isZoomed) plot.redraw();
  });
</script>

<div
  class="plot grow"
  role="img"
  aria-label={label}
  title="Drag to zoom; double-click to zoom out"
  bind:clientWidth={width}
  bind:clientHeight={height}
  ondblclickcapture={() => zoom(false)}
>
  <div bind:this={element}></div>
</div>

<style>
  .plot {
    position: relative;
    align-self: stretch;
    overflow: hidden;
  }
  .plot > div {
    position: absolute;
  }
</style>
