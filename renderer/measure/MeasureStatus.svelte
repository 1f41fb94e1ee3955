<script lang="ts">
  import { counted, grouped } from '../../core/common/numbers';
  import { sizeText } from '../../core/model/source';
  import { visibleCorners } from './corners';
  import SweepStatus from './SweepStatus.svelte';
  import { useWorkspace } from '../workspace/context';

  const { inspected, measuring, playback, source, view } = useWorkspace();

  const { report, span, gathered, traits, isStale } = $derived(measuring);
  const usual = $derived(traits?.frames.usual ?? 1);
  const last = $derived(Math.min(span?.last ?? 0, playback.count - 1));
  const wanted = $derived(span ? last - span.first + 1 : usual);
  const isFlowing = $derived(!playback.isPaused && !source.hasEnded);
  const isGathering = $derived(span ? isStale : isFlowing && gathered.frames < usual);

  const text = $derived.by(() => {
    if (isGathering) return `Measuring: ${grouped(gathered.frames)} of ${counted(wanted, 'frame')}`;
    if (span) return span.first === last ? `Frame ${last}` : `Frames ${span.first} to ${last}`;
    const frames = counted(report?.frames ?? gathered.frames, 'frame');
    if (isFlowing) return `Live, from ${frames}`;
    return source.hasEnded || gathered.frames >= usual
      ? `From ${frames}`
      : `Paused with ${frames}; play to gather more`;
  });

  function placeCorners(): void {
    measuring.corners = visibleCorners(view, inspected.need().raster);
  }
</script>

<div class="status row">
  {#if measuring.sweeps}<SweepStatus />{:else}
    <span class="muted clip" data-testid="measure-status">{text}</span>
    {#if isGathering && wanted > 1}<progress aria-label="Frames gathered" max={wanted} value={gathered.frames}
      ></progress>{/if}
  {/if}
  {#if source.isStored && playback.count > usual}
    <label class="row">
      <input type="checkbox" bind:checked={measuring.takesAll} onchange={() => playback.setPaused(true)} />
      {playback.range ? 'The marked range' : 'All frames'}
    </label>
  {/if}
  <span class="grow"></span>
  {#if view.region}
    <span class="muted">Region {sizeText(view.region)}+{view.region.x}+{view.region.y}</span>
    <button class="quiet" onclick={() => (view.region = undefined)}>Whole picture</button>
  {:else}
    <span class="muted clip">Drag with Shift to measure a region</span>
  {/if}
  {#if measuring.corners}
    <button class="quiet" onclick={() => (measuring.corners = undefined)}>Find the corners again</button>
  {:else if traits?.takesCorners && !report?.sheet.corners}
    <button class="primary" onclick={placeCorners}>Place the corners</button>
  {/if}
  {#if report?.sheet.markings?.length}
    <label class="row"><input type="checkbox" bind:checked={measuring.showsMarkings} />Markings</label>
  {/if}
</div>

<style>
  .status {
    flex: none;
    gap: 10px;
    height: 28px;
    padding: 0 12px;
    border-top: 1px solid var(--line);
    font-size: 11.5px;
    white-space: nowrap;
  }
  .status :global(button) {
    height: 22px;
  }
  label {
    flex: none;
  }
  .status :global(progress) {
    width: 80px;
    accent-color: var(--accent);
  }
</style>
