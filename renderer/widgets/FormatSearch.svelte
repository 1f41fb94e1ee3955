<script lang="ts">
  import { Command } from 'bits-ui';
  import { searchFormats } from '../../core/formats/catalogue';
  import { typedName } from '../../core/formats/fourcc';
  import { sentence } from '../../core/model/failure';

  const { onpick }: { onpick: (name: string) => void } = $props();

  let text = $state('');
  const { rows, problem } = $derived(searchFormats(text));
</script>

<Command.Root class="column" style="height: 320px" label="Format name" shouldFilter={false} vimBindings={false}>
  <Command.Input placeholder="Mono10p, SRGGB12_CSI2P, yuv420p10le, 420f…" style="flex: none" bind:value={text} />
  {#if text.trim() === ''}
    <p class="muted">
      Type or paste a name from V4L2, ffmpeg, GStreamer, libcamera, DRM, GenICam, Android, Apple or Windows, or a
      fourcc's number. A prefix such as genicam: keeps to one project.
    </p>
  {:else if problem}
    <p class="muted" role="status">{sentence(problem)}</p>
  {:else if rows.length === 0}
    <p class="muted" role="status">No name is near to that. The button beside this one describes a layout.</p>
  {/if}
  <Command.List class="scroll" aria-label="Formats" tabindex={0} hidden={rows.length === 0} style="margin-top: 6px">
    <Command.Viewport>
      {#each rows as { ecosystem, typed, format } (typed)}
        <Command.Item class="item" value={typed} onSelect={() => onpick(typed)}>
          <span class="clip name">{typed}</span>
          <span class="muted clip">{typedName(format).endsWith(typed) ? '' : `= ${typedName(format)}`}</span>
          <span class="muted whose">{ecosystem}</span>
        </Command.Item>
      {/each}
    </Command.Viewport>
  </Command.List>
</Command.Root>

<style>
  p {
    margin-top: 8px;
  }
  .name {
    flex: none;
    max-width: 70%;
    margin-right: 6px;
  }
  .whose {
    flex: none;
    margin-left: auto;
    padding-left: 8px;
  }
</style>
