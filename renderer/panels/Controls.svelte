<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import type { Presets, PresetUse } from '../../core/bridge/bridge';
  import type { Control } from '../../core/model/source';
  import { Job } from '../workspace/job.svelte';
  import { notices } from '../window/notices.svelte';
  import ControlField from './ControlField.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, call } = useWorkspace();

  const listing = new Job<{ controls: readonly Control[]; presets: Presets }>(() => 250);
  const controls = $derived(listing.value?.controls ?? []);
  const presets = $derived(listing.value?.presets ?? { names: [] });
  let name = $state('');

  $effect(() => {
    if (source.controlsVersion >= 0 && source.modes)
      listing.request(undefined, async () => ({ controls: await call('controls'), presets: await call('presets') }));
  });

  async function usePreset(preset: string, what: PresetUse): Promise<void> {
    await notices.attempt(async () => {
      const refused = await call('usePreset', preset, what);
      if (refused.length > 0) notices.say({ text: `The driver would not take: ${refused.join(', ')}.`, isError: true });
    });
    name = '';
    source.controlsVersion++;
  }

  function automate(preset: string): void {
    if (preset) void usePreset(preset, 'automate');
    else if (presets.automatic) void usePreset(presets.automatic, 'stop-automating');
  }
</script>

{#if controls.length > 0}
  <h3>Presets</h3>
  <div class="row wrap">
    <button onclick={() => notices.attempt(() => call('resetControls'))}>Defaults</button>
    {#each presets.names as preset (preset)}
      <button class="preset" onclick={() => usePreset(preset, 'apply')}><span class="clip">{preset}</span></button>
      <button class="quiet icon" aria-label="Delete the preset {preset}" onclick={() => usePreset(preset, 'delete')}>
        <Trash size={13} />
      </button>
    {/each}
  </div>
  <form
    class="row"
    onsubmit={(event) => {
      event.preventDefault();
      void usePreset(name.trim(), 'save');
    }}
  >
    <input
      class="grow"
      aria-label="Name of the preset"
      placeholder="Save these values as…"
      maxlength="200"
      bind:value={name}
    />
    <button disabled={!name.trim()}>Save</button>
  </form>
  {#if presets.names.length > 0}
    <div class="fields controls">
      <label>
        <span>Apply when opened</span>
        <select bind:value={() => presets.automatic ?? '', automate}>
          <option value="">None</option>
          {#each presets.names as preset (preset)}<option value={preset}>{preset}</option>{/each}
        </select>
      </label>
    </div>
  {/if}
{/if}
{#each new Set(controls.map(({ group }) => group)) as group (group)}
  <h3>{group}</h3>
  <div class="fields controls">
    {#each controls.filter((control) => control.group === group) as control (control.id)}<ControlField
        {control}
      />{/each}
  </div>
{/each}

<style>
  .controls {
    grid-template-columns: 42% minmax(0, 1fr);
  }
  .preset {
    max-width: 160px;
  }
</style>
