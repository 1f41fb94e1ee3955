<script lang="ts">
  import { hex } from '../../core/common/numbers';
  import type { Control } from '../../core/model/source';
  import { Job } from '../workspace/job.svelte';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, call } = useWorkspace();

  const WIDEST_SLIDER = 2 ** 20;

  const { control }: { control: Control } = $props();
  const { name, label, type, value, min, max, step, flags, menu, problem } = $derived(control);
  const states = $derived(flags.filter((flag) => ['inactive', 'read-only', 'grabbed'].includes(flag)));
  const common = $derived({ 'aria-label': label, disabled: states.length > 0 });
  const text = $derived(type === 'bitmask' ? `0x${hex(Number(value), 8)}` : String(value ?? ''));
  const setting = new Job<void>();
  /** Where a slider is being dragged, which a late answer must not undo. */
  let dragged = $state<string>();

  function set(wanted: unknown): void {
    setting.request(undefined, () => notices.attempt(() => source.setControls({ [name]: String(wanted) })));
  }
</script>

<span class="name" title={problem ? name : `${name}, default ${control.default}`}>
  {label}{states.length > 0 ? ` (${states.join(', ')})` : ''}
</span>
{#if problem}
  <div class="row">
    <p class="warning grow">Fails: {problem}</p>
    <button aria-label="Retry {label}" onclick={() => notices.attempt(() => call('retryControl', name))}>Retry</button>
  </div>
{:else if type === 'bool'}
  <input type="checkbox" {...common} bind:checked={() => !!value, (isOn) => set(Number(isOn))} />
{:else if menu}
  <select {...common} bind:value={() => value, set}>
    {#each menu as item (item.value)}<option value={item.value}>{item.label}</option>{/each}
  </select>
{:else if type === 'button'}
  <button {...common} onclick={() => set(1)}>Press</button>
{:else if Array.isArray(value)}
  <p class="mono clip" title={value.slice(0, 256).join(' ')}>{value.slice(0, 24).join(' ')}</p>
{:else}
  <div class="row">
    {#if type === 'int' && Number(max) - Number(min) <= WIDEST_SLIDER}
      <input
        class="slider"
        type="range"
        {...common}
        aria-label="{label}, slider"
        {min}
        {max}
        {step}
        value={dragged ?? value}
        oninput={({ currentTarget }) => {
          dragged = currentTarget.value;
          set(currentTarget.value);
        }}
        onchange={() => setTimeout(() => (dragged = undefined), 500)}
      />
    {/if}
    <input {...common} value={dragged ?? text} onchange={({ currentTarget }) => set(currentTarget.value)} />
  </div>
{/if}

<style>
  .name {
    overflow-wrap: anywhere;
    line-height: 1.15;
  }
  :global(.fields) .row > .slider {
    flex: 2;
  }
</style>
