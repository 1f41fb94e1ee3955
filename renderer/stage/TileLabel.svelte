<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import Pencil from '@lucide/svelte/icons/pencil';
  import X from '@lucide/svelte/icons/x';
  import { sentence } from '../../core/model/failure';
  import { readsAlike } from '../../core/guess/suspects';
  import { ui } from '../window/ui.svelte';
  import type { Tile } from './tiles';
  import { useWorkspace } from '../workspace/context';

  const { readings, inspected, barErrors } = useWorkspace();

  const { tile, isAlone }: { tile: Tile; isAlone: boolean } = $props();
  const { comparison, problem, origin, isBytes } = $derived(tile.pane);
  const isInUse = $derived(
    !readings.showsOwn && !!inspected.main && readsAlike(tile.pane.reading, inspected.main.reading),
  );
  const barError = $derived(tile.against ? undefined : barErrors.errors[tile.paneIndex]);
  const isTruest = $derived(barErrors.errors.every((other = Infinity) => other >= (barError ?? Infinity)));
  const css = (pixels: number): string => `${pixels / devicePixelRatio}px`;

  function edit(): void {
    readings.editing = comparison;
    ui.showSide('reading');
  }
</script>

<div
  class="tile"
  style:left={css(tile.clip.x)}
  style:top={css(tile.clip.y)}
  style:width={css(tile.clip.width)}
  style:height={css(tile.clip.height)}
>
  {#if !isAlone || tile.channel || isBytes}
    <div
      class="label row"
      class:editing={isInUse || (comparison >= 0 && comparison === readings.editing)}
      data-testid="pane-label"
    >
      {#if comparison >= 0 && !readings.comparisons[comparison]?.pinned}
        <button class="quiet use" title="Use this reading: {tile.label}" onclick={() => readings.adopt(comparison)}>
          {#if isInUse}<Check size={13} aria-label="In use" />{/if}<span class="clip">{tile.label}</span>
          {#if !isInUse}<span class="offer">Use</span>{/if}
        </button>
      {:else}
        <span class="clip">{tile.label}</span>
      {/if}
      {#if readings.showsOwn && readings.comparisons.length > 0}
        <span class="origin clip">{origin}</span>
        <button class="quiet icon" aria-label="Edit this reading" onclick={edit}><Pencil size={12} /></button>
        {#if comparison >= 0}
          <button class="quiet icon" aria-label="Close this pane" onclick={() => readings.remove(comparison)}>
            <X size={13} />
          </button>
        {/if}
      {/if}
    </div>
  {/if}
  {#if barError !== undefined}
    <div
      class="label bars row"
      class:truest={isTruest}
      title="How far the colour bars are from true under this reading, in 8-bit code values. Rounding leaves less than 1."
      data-testid="pane-error"
    >
      <span>Bars: error {barError.toFixed(1)}{isTruest ? ', the least' : ''}</span>
    </div>
  {/if}
  {#if problem}<p class="floating" role="status">{sentence(problem)}</p>{/if}
</div>

<style>
  .tile {
    position: absolute;
    display: grid;
    overflow: hidden;
    pointer-events: none;
  }
  .label {
    position: absolute;
    top: 6px;
    left: 6px;
    gap: 2px;
    max-width: calc(100% - 12px);
    height: 22px;
    border-radius: 5px;
    background: #1a1a1a;
    color: #f0f0f0;
    font-size: 11.5px;
    pointer-events: auto;
  }
  .label > span {
    padding: 0 7px;
  }
  .bars {
    top: 31px;
  }
  .truest {
    color: #8fdc9a;
  }
  .editing {
    box-shadow: 0 0 0 1px #74b4ff;
  }
  .origin {
    flex-shrink: 8;
    color: #b4b4b4;
  }
  button {
    height: 22px;
  }
  .label button.quiet:hover:enabled {
    background: #444;
  }
  .icon {
    width: 22px;
  }
  .use {
    flex: 0 1 auto;
    padding: 0 7px;
    gap: 4px;
  }
  .offer {
    color: #74b4ff;
  }
  .use:not(:hover, :focus-visible) .offer {
    display: none;
  }
  p {
    z-index: 1;
    place-self: center;
    max-width: min(440px, 90%);
    padding: 12px 16px;
    pointer-events: auto;
  }
</style>
