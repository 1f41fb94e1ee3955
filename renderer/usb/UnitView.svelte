<script lang="ts">
  import { problemOf, sentence } from '../../core/model/failure';
  import type { ExtensionUnit } from '../../core/model/usb';
  import { selectorsText } from '../../core/usb/names';
  import type { UnitControl } from '../../core/usb/unit-controls';
  import type { UnitAccess } from './unit-access';
  import UnitControlRow from './UnitControlRow.svelte';

  interface Reach {
    access: UnitAccess;
    device: string;
  }

  /** Without `reach`, the unit can only be listed. */
  const { unit, reach }: { unit: ExtensionUnit; reach?: Reach } = $props();

  let controls = $state.raw<UnitControl[]>([]);
  let problem = $state<string>();
  let isReading = $state(false);

  async function read({ access, device }: Reach): Promise<void> {
    isReading = true;
    problem = undefined;
    try {
      controls = await access.read(device, unit.id);
    } catch (error) {
      problem = sentence(problemOf(error));
    }
    isReading = false;
  }

  async function write({ access, device }: Reach, setting: string): Promise<void> {
    const [written] = await access.write(device, setting);
    controls = controls.map((control) => (control.name === written.name ? written : control));
  }
</script>

<div class="unit column">
  <div class="row">
    <p class="grow"><b>Unit {unit.id}</b> {unit.name ?? ''} <span class="muted">{selectorsText(unit)}</span></p>
    {#if reach && unit.selectors.length > 0}
      <button disabled={isReading} aria-label="Read unit {unit.id}" onclick={() => read(reach)}>
        {isReading ? 'Reading…' : 'Read'}
      </button>
    {/if}
  </div>
  <p class="mono muted guid">{unit.guid}</p>
  {#if problem}<p class="error" role="alert">{problem}</p>{/if}
  {#if reach}
    {#each controls as control (control.name)}
      <UnitControlRow {control} write={(setting) => write(reach, setting)} />
    {/each}
  {/if}
</div>

<style>
  .unit {
    gap: 1px;
    padding: 7px 9px;
    border: 1px solid var(--line);
    border-radius: 6px;
  }
  b {
    margin-right: 3px;
    font-weight: 600;
  }
  .guid {
    font-size: 11px;
  }
</style>
