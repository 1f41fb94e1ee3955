<script lang="ts">
  import { onMount, untrack } from 'svelte';
  import type { Layout } from '../../core/pipeline/drawing/layout';
  import { layoutShapes } from '../../core/pipeline/drawing/sheet';
  import { useWorkspace } from '../workspace/context';
  import { holding } from './elements';
  import { neighbourOf, type Direction } from './neighbour';

  const { pipeline } = useWorkspace();
  const { viewport } = pipeline;

  const { layout }: { layout: Layout } = $props();

  const ARROWS: Partial<Record<string, Direction>> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };
  const KEY_PAN = 80;
  /** A press that moves no further is a click. */
  const CLICK_SLOP = 4;
  const WHEEL_PER_DOUBLING = 400;

  const { x, y, zoom } = $derived(viewport.current);
  const selectedId = $derived(pipeline.selection?.entity);
  const selected = $derived(layout.cards.find(({ entity }) => entity.id === selectedId));
  let canvas: HTMLElement;
  /** It takes the keyboard as it opens, which is no reason to frame it. */
  let isUntouched = $state(true);
  let press: { x: number; y: number; travel: number; target: EventTarget | null } | undefined;

  $effect.pre(() => {
    viewport.drawing = { width: layout.width, height: layout.height };
  });
  $effect(() => {
    const card = selected;
    if (card) untrack(() => viewport.reveal(card));
  });
  onMount(() => {
    if (document.activeElement === document.body) canvas.focus();
  });

  function select(target: EventTarget | null): void {
    const numberOf = (name: string): number | undefined => {
      const value = target instanceof Element ? target.closest(`[${name}]`)?.getAttribute(name) : undefined;
      return value ? Number(value) : undefined;
    };
    const entity = numberOf('data-entity');
    pipeline.selection = entity === undefined ? undefined : { entity, pad: numberOf('data-pad') };
  }

  function pointerdown({ clientX, clientY, target, button, pointerId }: PointerEvent): void {
    if (button > 1) return;
    press = { x: clientX, y: clientY, travel: 0, target };
    canvas.setPointerCapture(pointerId);
  }

  function pointermove({ clientX, clientY }: PointerEvent): void {
    if (!press) return;
    const across = clientX - press.x;
    const down = clientY - press.y;
    press = { ...press, x: clientX, y: clientY, travel: press.travel + Math.hypot(across, down) };
    if (press.travel > CLICK_SLOP) viewport.pan(across, down);
  }

  function pointerup(): void {
    if (press && press.travel <= CLICK_SLOP) select(press.target);
    press = undefined;
  }

  function wheel(event: WheelEvent): void {
    const { left, top } = canvas.getBoundingClientRect();
    event.preventDefault();
    viewport.zoomTo(zoom * 2 ** (-event.deltaY / WHEEL_PER_DOUBLING), event.clientX - left, event.clientY - top);
  }

  function keydown(event: KeyboardEvent): void {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    if (event.shiftKey) return viewport.pan(-KEY_PAN * direction[0], -KEY_PAN * direction[1]);
    const next = selected ? neighbourOf(selected, layout.cards, direction) : layout.cards.at(0);
    if (next) pipeline.selection = { entity: next.entity.id };
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="canvas grow"
  class:untouched={isUntouched}
  role="application"
  aria-label="Media graph. Arrow keys go from entity to entity, and with Shift they pan."
  tabindex="0"
  data-testid="graph"
  bind:this={canvas}
  bind:clientWidth={() => viewport.room.width, (width) => (viewport.room = { ...viewport.room, width })}
  bind:clientHeight={() => viewport.room.height, (height) => (viewport.room = { ...viewport.room, height })}
  onpointerdown={pointerdown}
  onpointermove={pointermove}
  onpointerup={pointerup}
  onpointercancel={() => (press = undefined)}
  onwheel={wheel}
  onkeydown={keydown}
  onblur={() => (isUntouched = false)}
>
  <svg class="media-graph" aria-hidden="true">
    <g transform="translate({x} {y}) scale({zoom})" {@attach holding(layoutShapes(layout, selectedId))}></g>
  </svg>
  <span class="spoken" role="status">{selected?.entity.name}</span>
</div>

<style>
  .canvas {
    position: relative;
    overflow: hidden;
    cursor: grab;
    touch-action: none;
  }
  .untouched {
    outline: none;
  }
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
    text-rendering: geometricPrecision;
  }
  .spoken {
    position: absolute;
    clip-path: inset(50%);
  }
  .canvas svg :global {
    [data-entity] {
      cursor: pointer;
    }
    .area {
      pointer-events: all;
    }
    .halo {
      pointer-events: stroke;
    }
    .link:is(:hover, .selected) .wire.disabled:not(.fault-error) {
      stroke: var(--text);
    }
    .link:hover .halo:not(.way, .fault-error) {
      stroke: var(--muted);
    }
    .entity:hover:not(.way) .outline {
      stroke: var(--muted);
    }
    .entity.selected .body {
      stroke: var(--text);
      stroke-opacity: 0.3;
      stroke-width: 11;
      paint-order: stroke;
    }
  }
</style>
