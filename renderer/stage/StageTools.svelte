<script lang="ts">
  import Maximize from '@lucide/svelte/icons/maximize';
  import RotateCw from '@lucide/svelte/icons/rotate-cw';
  import X from '@lucide/svelte/icons/x';
  import { channelsOf } from '../../core/decode/raster';
  import { LAYOUTS } from '../workspace/readings.svelte';
  import { ALL_CHANNELS } from '../workspace/view.svelte';
  import ActionButton from '../widgets/ActionButton.svelte';
  import ActionMenu from '../widgets/ActionMenu.svelte';
  import ChannelTools from './ChannelTools.svelte';
  import DifferenceTools from './DifferenceTools.svelte';
  import { useWorkspace } from '../workspace/context';

  const { inspected, readings, view } = useWorkspace();

  const channels = $derived(inspected.main?.raster ? channelsOf(inspected.main.raster) : []);
  const choices = $derived([['', 'Colour'], ...channels.map(({ name }) => [name, name]), [ALL_CHANNELS, 'All']]);
  const isComparing = $derived(readings.comparisons.length > 0);
</script>

<div class="row tools" role="toolbar" aria-label="View">
  <div class="row segments" role="group" aria-label="Component">
    {#each choices as [value, label] (value)}
      <button class="quiet" aria-pressed={view.channel === value} onclick={() => (view.channel = value)}>
        {label}
      </button>
    {/each}
  </div>
  <ActionMenu
    label="Compare"
    actions={[
      'addPane',
      'compareMatrices',
      'compareColorspaces',
      'compareOrders',
      'pinFrame',
      'compareFile',
      'compareSource',
      'exportView',
    ]}
  />
  {#if isComparing}
    <select aria-label="Comparison layout" bind:value={readings.layout}>
      {#each Object.entries(LAYOUTS) as [value, label] (value)}<option {value}>{label}</option>{/each}
    </select>
    <ActionButton action="endComparison" icon={X} />
  {/if}
  <span class="grow"></span>
  <ActionButton action="padding" label="Padding" pressed={view.showsPadding} />
  <ActionButton action="zebra" label="Zebra" pressed={view.zebra} />
  <ActionButton action="peaking" label="Peaking" pressed={view.peaking} />
  <ActionButton action="rotate" icon={RotateCw} />
  <ActionButton action="fit" icon={Maximize} pressed={!view.focus} />
  <ActionButton action="actualSize" label="1:1" pressed={view.focus?.zoom === 1} />
  <output class="zoom muted" aria-label="Zoom">{Math.round(100 * view.current.zoom)}%</output>
</div>
{#if view.channel && inspected.main?.raster}
  {@const { component } = channels.find(({ name }) => name === view.channel) ?? channels[0]}
  <ChannelTools format={inspected.main.raster.format} {component} />
{/if}
{#if isComparing && readings.layout === 'difference'}<DifferenceTools />{/if}

<style>
  .tools {
    gap: 2px;
    overflow: auto hidden;
  }
  .segments {
    flex: none;
    gap: 0;
    margin-right: 6px;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  .segments button {
    height: 24px;
  }
  .zoom {
    flex: none;
    width: 44px;
    text-align: right;
  }
</style>
