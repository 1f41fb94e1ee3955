<script lang="ts">
  import { typedName } from '../../core/formats/names';
  import { sizeText } from '../../core/model/source';
  import { useWorkspace } from '../workspace/context';
  import { desk } from './desk.svelte';

  const workspace = useWorkspace();
  const { source, probed, inspected } = workspace;
  const reading = $derived(inspected.main?.reading);
</script>

<div class="row caption" data-testid="caption">
  <b class:note={workspace === desk.active}>{desk.all.indexOf(workspace) + 1}</b>
  {#if probed.text}
    <span class="mono clip">{probed.text}</span>
  {:else}
    <span class="clip">{source.name}</span>
    <span class="grow"></span>
    {#if reading}<span class="muted">{typedName(reading.format)} {sizeText(reading)}</span>{/if}
    {#if source.status && !source.hasEnded}<span class="muted">{source.status.pace.fps.toFixed(1)} fps</span>{/if}
  {/if}
</div>

<style>
  .caption {
    flex: none;
    gap: 8px;
    height: 24px;
    padding: 0 10px;
    background: var(--panel);
    font-size: 11.5px;
    white-space: nowrap;
    contain: strict;
  }
</style>
