<script lang="ts">
  import Undo from '@lucide/svelte/icons/undo-2';
  import { amend } from '../../core/model/amend';
  import { formatOf } from '../../core/formats/table';
  import type { Reading } from '../../core/model/reading';
  import { flagsOf } from '../../core/model/reading-flags';
  import { convertCommand, ffmpegCommand, gstreamerCommand } from '../../core/export/tool-commands';
  import { callWindow } from '../bridge';
  import { notices } from '../window/notices.svelte';
  import ColorFields from './ColorFields.svelte';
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

  function commandsFor(own: Reading): [string, string | undefined][] {
    const isFile = !source.isLive && source.opened?.paths.length === 1;
    const path = isFile ? (source.opened?.paths[0] ?? '') : 'frame.raw';
    const bare = isFile && source.info?.isHeaderless;
    const stated = Object.fromEntries(
      Object.entries(own).filter(([key, value]) => value !== 0 || key === 'shift' || key in changes),
    );
    const safely = (make: typeof ffmpegCommand): string | undefined => {
      try {
        return make(bare ? path : 'frame.raw', own);
      } catch {
        return undefined;
      }
    };
    return [
      ['planescope', convertCommand(path, stated)],
      ['ffmpeg', safely(ffmpegCommand)],
      ['GStreamer', safely(gstreamerCommand)],
    ];
  }

  async function copy(command = ''): Promise<void> {
    await callWindow('copy', command);
    notices.say({ text: `Copied: ${command}` });
  }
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
        {:else}Differs from the {comparison ? 'main reading' : 'source'} where marked.{/if}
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
    <h3>Copy as a command</h3>
    <div class="row wrap">
      {#each commandsFor(stretch.applyTo(reading)) as [name, command] (name)}
        <button
          disabled={!command}
          title={command ?? `${name} cannot express this reading`}
          onclick={() => notices.attempt(() => copy(command))}
        >
          {name}
        </button>
      {/each}
    </div>
  </div>
{/if}
