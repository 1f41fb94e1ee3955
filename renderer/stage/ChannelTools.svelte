<script lang="ts">
  import { times } from '../../core/common/numbers';
  import type { ChannelStyle } from '../../core/decode/channel-view';
  import { fullScale, isFloat } from '../../core/decode/sample-types';
  import type { Component, RawFormat } from '../../core/formats/format';
  import { notices } from '../window/notices.svelte';
  import { ALL_CHANNELS } from '../workspace/view.svelte';
  import { useWorkspace } from '../workspace/context';

  const { inspected, view, crew } = useWorkspace();

  const { format, component }: { format: RawFormat; component: Component } = $props();
  const { bits } = $derived(component);
  const [bottom, top] = $derived(fullScale(format, component));
  const limits = $derived(isFloat(format) ? { step: 'any' } : { min: bottom, max: top });
  const [low, high] = $derived(view.style.window ?? [bottom, top]);

  function restyle(changes: ChannelStyle): void {
    view.style = { ...view.style, ...changes };
  }

  const setWindow = (from: number, to: number): void => restyle({ window: [from, to] });

  async function stretch(): Promise<void> {
    const { histograms } = await crew.analyst.call(
      'histograms',
      inspected.need().raster.picture,
      'stored',
      view.region,
    );
    const shown = histograms
      .filter(({ name }) => view.channel === ALL_CHANNELS || name === view.channel)
      .map(({ statistics }) => statistics);
    setWindow(Math.min(...shown.map(({ min }) => min)), Math.max(...shown.map(({ max }) => max)));
  }
</script>

<div class="row tools" role="toolbar" aria-label="Component display">
  <label class="row">
    <input type="checkbox" bind:checked={() => !!view.style.falseColor, (falseColor) => restyle({ falseColor })} /> False
    colour
  </label>
  <label class="row">
    <span class="muted">Black</span><input
      type="number"
      {...limits}
      bind:value={() => low, (value) => setWindow(value ?? bottom, high)}
    />
  </label>
  <label class="row">
    <span class="muted">White</span><input
      type="number"
      {...limits}
      bind:value={() => high, (value) => setWindow(low, value ?? top)}
    />
  </label>
  <button onclick={() => notices.attempt(stretch)}>Stretch</button>
  <select
    aria-label="Bit plane"
    bind:value={() => view.style.bit ?? -1, (bit) => restyle({ bit: bit < 0 ? undefined : bit })}
  >
    <option value={-1}>All bits</option>
    {#each times(bits, (index) => bits - 1 - index) as bit (bit)}<option value={bit}>Bit {bit}</option>{/each}
  </select>
  <button class="quiet" onclick={() => (view.style = {})}>Reset</button>
</div>

<style>
  .tools {
    gap: 10px;
    padding-left: 12px;
    border-top: 1px solid var(--line);
  }
  [type='number'] {
    width: 76px;
  }
</style>
