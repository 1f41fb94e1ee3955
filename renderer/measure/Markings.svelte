<script lang="ts">
  import type { Marking } from '../../core/measure/sheet';
  import { matrixOf, type Tile } from '../stage/tiles';
  import { useWorkspace } from '../workspace/context';
  import type { Focus } from '../workspace/links.svelte';
  import CornerHandles from './CornerHandles.svelte';
  import MapScale from './MapScale.svelte';
  import { drawMarkings } from './markings';

  const { measuring, readings, view } = useWorkspace();

  const { tiles, focus }: { tiles: readonly Tile[]; focus: Focus } = $props();
  let canvas = $state<HTMLCanvasElement>();

  const sheet = $derived(measuring.report?.sheet);
  const corners = $derived(measuring.corners ?? sheet?.corners);
  const markings = $derived.by((): readonly Marking[] => {
    const marked = (measuring.showsMarkings && sheet?.markings) || [];
    return measuring.corners ? [...marked, { kind: 'outline', points: measuring.corners }] : marked;
  });
  const map = $derived(markings.find((marking) => marking.kind === 'map'));
  /** A pinned picture is of another frame. */
  const own = $derived(tiles.filter(({ raster, pane }) => raster && !readings.comparisons[pane.comparison]?.pinned));
  /** As text, so that each new frame does not draw the same again. */
  const places = $derived(
    JSON.stringify(own.map((tile) => ({ clip: tile.clip, matrix: matrixOf(view, tile, focus).toString() }))),
  );

  $effect(() => {
    const context = canvas?.getContext('2d');
    if (!context) return;
    context.clearRect(0, 0, view.stage.width, view.stage.height);
    for (const { clip, matrix } of JSON.parse(places) as { clip: Tile['clip']; matrix: string }[]) {
      context.save();
      context.beginPath();
      context.rect(clip.x, clip.y, clip.width, clip.height);
      context.clip();
      drawMarkings(context, new DOMMatrix(matrix), markings);
      context.restore();
    }
  });
</script>

{#if markings.length > 0}<canvas bind:this={canvas} {...view.stage} data-testid="markings"></canvas>{/if}
{#if map}<MapScale {map} />{/if}
{#if corners && own.length > 0}<CornerHandles {corners} matrix={matrixOf(view, own[0], focus)} />{/if}

<style>
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
</style>
