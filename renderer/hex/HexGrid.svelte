<script lang="ts">
  import { clamp, hex, times } from '../../core/common/numbers';
  import { colorOf } from '../widgets/colors';
  import type { Cell, Grid } from './grid';

  interface Props {
    grid: Grid;
    data: Uint8Array;
    /** The frame before, to mark what changed. */
    before?: Uint8Array;
    marked: readonly number[];
    selection?: { anchor: number; head: number };
    onpoint: (offset: number | undefined) => void;
    oncopy: () => void;
  }

  let { grid, data, before, marked, selection = $bindable(), onpoint, oncopy }: Props = $props();

  const ROW = 18;
  const CHARACTER = 7;
  const GUTTER = 84;
  /** Browsers cannot scroll much further, so past this a pixel of the scrollbar stands for more. */
  const TALLEST = 4_000_000;
  const MOVES: Partial<Record<string, number[]>> = {
    ArrowLeft: [0, -1],
    ArrowRight: [0, 1],
    ArrowUp: [-1, 0],
    ArrowDown: [1, 0],
    PageUp: [-8, 0],
    PageDown: [8, 0],
  };

  let scroller: HTMLDivElement;
  let [width, height] = $state([0, 0]);
  let [wantedTop, wantedLeft] = $state([0, 0]);
  let ownScrollTop = -1;

  const cell = $derived(grid.digits * CHARACTER + 8);
  const rows = $derived(clamp(Math.floor(height / ROW) - 1, 1, grid.rows));
  const columns = $derived(clamp(Math.floor((width - GUTTER) / cell), 1, grid.columns));
  const top = $derived(clamp(Math.round(wantedTop), 0, grid.rows - rows));
  const left = $derived(clamp(wantedLeft, 0, grid.columns - columns));
  const travel = $derived(Math.min(TALLEST, ROW * (grid.rows - rows)));
  const cells = $derived(
    times(Math.min(rows, grid.rows), (row) => times(columns, (column) => grid.cellAt(top + row, left + column))),
  );
  const [low, high] = $derived(
    selection ? [Math.min(selection.anchor, selection.head), Math.max(selection.anchor, selection.head)] : [0, -1],
  );

  function scrollTo(row: number, column: number): void {
    wantedTop = clamp(row, 0, grid.rows - rows);
    wantedLeft = column;
    scroller.scrollTo(left * cell, (top / Math.max(1, grid.rows - rows)) * travel);
    ownScrollTop = scroller.scrollTop;
  }

  export function reveal(offset: number | undefined): void {
    const { row, column } = (offset !== undefined && grid.locate(offset)) || { row: top, column: left };
    const isShowing = column >= left && column < left + columns - (left + columns < grid.columns ? 3 : 0);
    scrollTo(
      row >= top && row < top + rows ? top : row - (rows >> 1),
      isShowing || column === left ? left : (column - (columns >> 1)) & ~3,
    );
  }

  function scrolled(): void {
    if (scroller.scrollTop !== ownScrollTop)
      wantedTop = (scroller.scrollTop / Math.max(1, travel)) * (grid.rows - rows);
    wantedLeft = Math.round(scroller.scrollLeft / cell);
  }

  function wheel(event: WheelEvent): void {
    if (travel < TALLEST || event.shiftKey) return;
    event.preventDefault();
    scrollTo(wantedTop + event.deltaY / ROW, left);
  }

  function point({ target, buttons, type, shiftKey }: PointerEvent): void {
    const text = (target as HTMLElement).dataset.offset;
    const offset = text === undefined ? undefined : Number(text);
    onpoint(offset);
    if (offset !== undefined && buttons === 1)
      selection = {
        anchor: selection && (shiftKey || type !== 'pointerdown') ? selection.anchor : offset,
        head: offset,
      };
  }

  function keydown(event: KeyboardEvent): void {
    if (event.ctrlKey && event.key === 'c') return oncopy();
    const [down, across] = MOVES[event.key] ?? [];
    if (down === undefined) return;
    event.preventDefault();
    const { row, column } = (selection && grid.locate(selection.head)) ?? { row: top - down, column: left - across };
    const head = grid
      .cellAt(clamp(row + down, 0, grid.rows - 1), clamp(column + across, 0, grid.columns - 1))
      ?.offsets.at(-1);
    if (head !== undefined) selection = { anchor: event.shiftKey && selection ? selection.anchor : head, head };
    reveal(head);
  }

  const firstOffset = (each?: Cell): number | undefined => each && Math.min(...each.offsets);
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="scroller grow mono"
  role="application"
  aria-label="Bytes. Arrow keys select one; with Shift, a run."
  tabindex="0"
  bind:this={scroller}
  bind:clientWidth={width}
  bind:clientHeight={height}
  onscroll={scrolled}
  onwheel={wheel}
  onpointerdown={point}
  onpointerover={point}
  onpointerleave={() => onpoint(undefined)}
  onkeydown={keydown}
>
  <div style:width="{width + cell * (grid.columns - columns)}px" style:height="{height + travel}px">
    <div class="window" style:width="{width}px" style:height="{height}px" style:--cell="{cell}px">
      <div class="line muted" aria-hidden="true">
        <span class="offset"></span>
        {#each { length: columns }, column}<span class="ruler">
            {(left + column) % 4 === 0 ? left + column : ''}
          </span>{/each}
      </div>
      {#each cells as line, row (row)}
        <div class="line">
          <span class="offset muted">{hex(firstOffset(line[0]) ?? 0, 8)}</span>
          {#each line as each, column (column)}
            {@const offsets = each?.offsets ?? []}
            <span
              class:dim={each?.kind === 'padding' || each?.kind === 'missing'}
              class:marked={offsets.some((offset) => marked.includes(offset))}
              class:selected={offsets.some((offset) => offset >= low && offset <= high)}
              class:fresh={before && offsets.some((offset) => before[offset] !== data[offset])}
              style:--ink={colorOf(each?.kind ?? '')}
              data-offset={offsets.at(-1)}
            >
              {each?.text}
            </span>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .scroller {
    overflow: scroll;
    contain: strict;
  }
  .window {
    position: sticky;
    top: 0;
    left: 0;
    overflow: hidden;
    contain: strict;
  }
  .line {
    display: flex;
    height: 18px;
    line-height: 18px;
  }
  span {
    flex: none;
    width: var(--cell);
    padding-right: 4px;
    text-align: right;
  }
  [data-offset] {
    color: var(--ink);
  }
  .offset {
    width: 84px;
    padding-left: 12px;
    text-align: left;
  }
  .ruler {
    padding-left: 4px;
    font-size: 10px;
    text-align: left;
  }
  .dim {
    background: var(--window);
    color: var(--muted);
    font-style: italic;
    font-weight: 200;
  }
  .fresh {
    background: color-mix(in srgb, var(--good) 24%, transparent);
  }
  .selected {
    background: var(--accent);
    color: var(--on-accent);
  }
  .marked {
    border-radius: 3px;
    box-shadow: inset 0 0 0 1.5px var(--warning);
  }
</style>
