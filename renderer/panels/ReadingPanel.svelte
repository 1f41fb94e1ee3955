<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import { amend } from '../../core/model/amend';
  import { formatOf } from '../../core/formats/table';
  import type { Reading } from '../../core/model/reading';
  import { flagsOf } from '../../core/model/reading-flags';
  import ColorFields from './ColorFields.svelte';
  import CopyCommands from './CopyCommands.svelte';
  import LayoutFields from './LayoutFields.svelte';
  import { useWorkspace } from '../workspace/context';

  const { frames, inspected, readings, source, stretch } = useWorkspace();

  /** As text, so that the fields are not drawn again for every frame. */
  const claimText = $derived(JSON.stringify(frames.steady?.claim ?? source.info?.claim ?? null));
  const decodedAs = $derived(inspected.main?.isBytes ? undefined : inspected.main?.raster?.format.id);
  const comparison = $derived(readings.comparisons[readings.editing]);
  const base = $derived.by(() => {
    const claim = JSON.parse(claimText) as Reading | null;
    return claim && (comparison ? (comparison.pinned?.picture.reading ?? readings.of(claim)) : claim);
  });
  const changes = $derived(comparison?.changes ?? readings.changes);
  const reading = $derived(base && amend(base, changes));
  const differing = $derived(
    Object.keys(changes).filter(
      (key) =>
        JSON.stringify(reading?.[key as keyof Reading] || 0) !== JSON.stringify(base?.[key as keyof Reading] || 0) ||
        key === 'shift',
    ),
  );
</script>

{#if reading}
  <div class="column padded scroll grow">
    {#if readings.comparisons.length > 0}
      <select aria-label="Reading to edit" bind:value={readings.editing}>
        <option value={-1}>The main reading</option>
        {#each readings.comparisons as each, index (index)}
          <option value={index}>
            Pane {index + 1 + Number(readings.showsOwn)}: {each.pinned?.name ?? flagsOf(each.changes).join(' ')}
          </option>
        {/each}
      </select>
    {/if}
    <div class="row">
      <p class="grow muted">
        {#if differing.length === 0}{comparison
            ? 'The same as the main reading.'
            : `As the ${source.info?.device ? 'driver' : 'source'} reports it.`}
        {:else}{comparison ? 'Differs from the main reading' : 'Changed'} where marked.{/if}
      </p>
      <button
        disabled={Object.keys(changes).length === 0}
        onclick={() => readings.edit(Object.fromEntries(Object.keys(changes).map((key) => [key, undefined])))}
      >
        <Undo size={13} />Reset
      </button>
    </div>
    <LayoutFields {reading} {differing} />
    <ColorFields
      {reading}
      {differing}
      samples={formatOf(formatOf(reading.format).kind === 'raw' ? reading.format : (decodedAs ?? reading.format))}
    />
    <CopyCommands reading={stretch.applyTo(reading)} {changes} />
  </div>
{/if}
