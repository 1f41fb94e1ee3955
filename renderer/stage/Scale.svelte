<script lang="ts">
  import { noDataColor } from '../../core/color/colormaps';
  import { levelsFor } from '../../core/decode/plain';
  import { isFloat } from '../../core/decode/sample-types';
  import { isDepth, isGrey, isMapped, stretchOf } from '../../core/decode/stretch';
  import { COLORMAPS, type ReadingChanges, type SampleRange } from '../../core/model/reading';
  import { cssColor } from '../widgets/css-color';
  import NumberField from '../widgets/NumberField.svelte';
  import { useWorkspace } from '../workspace/context';
  import ColorBar from './ColorBar.svelte';

  const { inspected, readings, stretch, view } = useWorkspace();

  const raster = $derived(inspected.main?.isBytes ? undefined : inspected.main?.raster);
  const chosen = $derived(inspected.main?.reading.stretch);
  const isOffered = $derived(raster && isGrey(raster) && (isMapped(raster) || chosen !== undefined));
  const isStretched = $derived(!!raster && stretchOf(raster) !== undefined);
  const colormap = $derived(raster?.reading.colormap ?? 'grey');
  const range: SampleRange = $derived.by(() => {
    const { zero, span } = raster ? levelsFor(raster, raster.colors[0]) : { zero: 0, span: 1 };
    return [zero, zero + span];
  });

  const limits = $derived(raster?.format.sampleType ? ({ min: -Number.MAX_VALUE, step: 'any' } as const) : {});

  const change = (changes: ReadingChanges): void => readings.setOwn({ ...readings.changes, ...changes });

  function setRange(low: number | undefined, high: number | undefined): void {
    if (low !== undefined && high !== undefined && low < high) change({ stretch: [low, high] });
  }

  function refit(): void {
    if (chosen !== undefined) change({ stretch: 'auto' });
    stretch.refit();
  }
</script>

{#if raster && isOffered && readings.showsOwn && !view.channel}
  <div class="scale row wrap" role="group" aria-label="Scale">
    <label class="row" title="Spreads the values in use over the whole scale. The stored samples stay as they are.">
      <input type="checkbox" bind:checked={() => isStretched, (isOn) => change({ stretch: isOn ? 'auto' : 'off' })} />
      Stretched{#if isStretched && typeof chosen !== 'object'}<span class="muted">to the values in use</span>{/if}
    </label>
    <div class="row range">
      <NumberField label="Low" {...limits} value={range[0]} onchange={(low) => setRange(low, range[1])} />
      <ColorBar {raster} {range} />
      <NumberField label="High" {...limits} value={range[1]} onchange={(high) => setRange(range[0], high)} />
    </div>
    {#if isDepth(raster) && isMapped(raster)}
      <span class="row"><i style:background={cssColor(noDataColor(colormap))}></i>0: no data</span>
    {:else if isFloat(raster.format)}
      <span class="row"><i style:background={cssColor(noDataColor(colormap))}></i>NaN, ∞: no data</span>
    {/if}
    <button title="Take the range from this frame" onclick={refit}>Refit</button>
    <select aria-label="Scale's colours" bind:value={() => colormap, (name) => change({ colormap: name })}>
      {#each COLORMAPS as name (name)}<option value={name}>{name}</option>{/each}
    </select>
  </div>
{/if}

<style>
  .scale {
    flex: none;
    gap: 4px 12px;
    padding: 5px 12px;
    border-top: 1px solid var(--line);
    background: var(--panel);
    white-space: nowrap;
  }
  .range {
    flex: 1 1 300px;
  }
  .range :global(input) {
    flex: none;
    width: 70px;
  }
  i {
    width: 12px;
    height: 12px;
    border-radius: 2px;
    box-shadow: 0 0 0 1px var(--muted);
  }
</style>
