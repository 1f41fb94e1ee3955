<script lang="ts">
  import { untrack } from 'svelte';
  import Markings from '../measure/Markings.svelte';
  import { drawOverlay, needsOverlay } from './overlay';
  import PictureCanvas from './PictureCanvas.svelte';
  import { StagePointer } from './pointer';
  import { shrinkFor } from './preview';
  import TileLabel from './TileLabel.svelte';
  import { fitOf, layersOf, tilesOf } from './tiles';
  import { useWorkspace } from '../workspace/context';
  import { isOnlyPreview } from '../workspace/shown';

  const workspace = useWorkspace();
  const { frames, inspected, measuring, readings, view } = workspace;

  const FLICKER_MILLISECONDS = 450;

  let overlay = $state<HTMLCanvasElement>();
  let box = $state<readonly ResizeObserverSize[]>();
  let flicker = $state(0);

  const tiles = $derived(tilesOf(workspace, inspected.staged, view.stage, flicker));
  const steadyTiles = $derived(tilesOf(workspace, inspected.panes, view.stage, flicker));
  const exactTiles = $derived(isOnlyPreview(frames.shown) ? steadyTiles : tiles);
  const focus = $derived(view.focus ?? fitOf(view, exactTiles));
  const pointer = new StagePointer(view, () => exactTiles);

  $effect.pre(() => {
    if (box) view.stage = { width: Math.max(1, box[0].inlineSize), height: Math.max(1, box[0].blockSize) };
  });

  $effect(() => {
    const fit = fitOf(view, steadyTiles);
    if (JSON.stringify(fit) !== JSON.stringify(untrack(() => view.fitted))) view.fitted = fit;
  });

  $effect(() => {
    if (readings.layout !== 'flicker') return;
    const timer = setInterval(() => flicker++, FLICKER_MILLISECONDS);
    return () => clearInterval(timer);
  });

  $effect(() => {
    if (overlay) drawOverlay(overlay, view, exactTiles, focus);
  });

  $effect(() => {
    frames.shrink = shrinkFor(workspace, focus.zoom);
  });
</script>

<div class="stage" bind:devicePixelContentBoxSize={box}>
  {#if box}<PictureCanvas shown={frames.shown} layers={layersOf(view, tiles, focus)} />{/if}
  {#if needsOverlay(view, focus.zoom)}
    <canvas bind:this={overlay} {...view.stage}></canvas>
  {/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="surface"
    role="application"
    aria-label="Picture. Arrow keys move the probe; with Shift they select a region."
    tabindex="0"
    onpointerdown={pointer.down}
    onpointermove={pointer.move}
    onpointerup={pointer.up}
    onpointerleave={pointer.leave}
    onwheel={pointer.wheel}
    onkeydown={pointer.key}
  ></div>
  {#if measuring.isWatched}<Markings tiles={steadyTiles} focus={view.current} />{/if}
  {#each steadyTiles as tile, index (index)}
    <TileLabel {tile} isAlone={inspected.panes.length === 1 && steadyTiles.length === 1} />
  {/each}
  {#if readings.layout === 'wipe' && steadyTiles.length > 1}
    <div class="seam" style:left="{100 * view.wipe}%"></div>
    <input class="wipe" type="range" aria-label="Wipe" min="0" max="1" step="0.002" bind:value={view.wipe} />
  {/if}
</div>

<style>
  .stage,
  canvas,
  .surface {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
  .stage {
    overflow: hidden;
    contain: strict;
  }
  .surface {
    cursor: crosshair;
  }
  .seam {
    position: absolute;
    top: 0;
    bottom: 0;
    width: 1px;
    background: #fff;
    pointer-events: none;
  }
  .wipe {
    position: absolute;
    bottom: 10px;
    left: -8px;
    width: calc(100% + 16px);
  }
</style>
