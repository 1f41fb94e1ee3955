<script lang="ts">
  import type { Difference } from '../../core/analysis/difference';
  import { Job } from '../workspace/job.svelte';
  import { tilesOf } from './tiles';
  import { useWorkspace } from '../workspace/context';

  const workspace = useWorkspace();
  const { frames, inspected, view, crew } = workspace;

  const measure = new Job<Difference>((took) => 4 * took);

  $effect(() => {
    const { raster, against } = tilesOf(workspace, inspected.panes).at(0) ?? {};
    if (raster && against)
      measure.request(frames.steady, () => crew.analyst.call('difference', raster.picture, against.picture));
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
