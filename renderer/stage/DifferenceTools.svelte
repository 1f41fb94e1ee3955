<script lang="ts">
  import type { Difference } from '../../core/analysis/difference';
  import { frames } from '../state/frames.svelte';
  import { Job } from '../state/job.svelte';
  import { inspected } from '../state/panes.svelte';
  import { view } from '../state/view.svelte';
  import { analyst } from '../workers/pool';
  import { tilesOf } from './tiles';

  const measure = new Job<Difference>((took) => 4 * took);

  $effect(() => {
    const { raster, against } = tilesOf(inspected.panes, view.stage, 0).at(0) ?? {};
    if (raster && against)
      measure.request(frames.steady, () => analyst.call('difference', raster.picture, against.picture));
  });
</script>

<div class="row tools">
  <label class="row">
    <span class="muted">Amplify</span>
    <select bind:value={view.gain}>
      {#each [1, 2, 4, 8, 16, 64, 255] as gain (gain)}<option value={gain}>{gain}×</option>{/each}
    </select>
  </label>
  {#if measure.value}
    {@const { psnr, maxError, meanDeltaE, maxDeltaE } = measure.value}
    <p data-testid="difference">
      {maxError === 0
        ? 'Identical'
        : `PSNR ${psnr.toFixed(2)} dB · largest error ${maxError} · ΔE76 mean ${meanDeltaE.toFixed(2)}, largest ${maxDeltaE.toFixed(2)}`}
    </p>
  {/if}
</div>

<style>
  .tools {
    gap: 14px;
    padding-left: 12px;
    border-top: 1px solid var(--line);
  }
</style>
