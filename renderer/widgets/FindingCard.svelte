<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import type { Snippet } from 'svelte';
  import { causeText, type Finding, type Remedy } from '../../core/model/finding';
  import { typedName } from '../../core/formats/names';
  import { flagsOf } from '../../core/model/reading-flags';
  import { sizeText } from '../../core/model/source';
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';
  import { copyCommand } from './copy-command';

  const { pipeline, playback, readings, source, findings } = useWorkspace();

  const { found, heading, children }: { found: Finding; heading?: string; children?: Snippet } = $props();
  const { severity, message, confidence, mend, remedies = [] } = $derived(found);
  const cause = $derived(found.cause === 'reading' ? undefined : causeText(found));

  function labelOf({ controls, mode }: Remedy): string | undefined {
    if (!source.isCamera) return undefined;
    if (mode) return `Switch to ${typedName(mode.format)} ${sizeText(mode)}`;
    return controls && (Object.keys(controls).length > 1 ? 'Set them' : 'Set it');
  }

  async function apply({ controls, mode }: Remedy): Promise<void> {
    if (mode) await source.setMode({ ...mode });
    if (controls) await source.setControls(controls);
    playback.setPaused(false);
    await findings.countAfresh();
  }
</script>

<div class="finding column {severity}">
  <b class:own={heading}>{heading ?? severity}{confidence ? ` · ${confidence}` : ''}</b>
  <p>{message}</p>
  {#if cause}<p><span class="muted">Cause:</span> {cause}</p>{/if}
  {@render children?.()}
  {#if mend}
    <button onclick={() => readings.setOwn({ ...readings.changes, ...mend })}>
      Apply <span class="mono clip">{flagsOf(mend).join(' ')}</span>
    </button>
  {/if}
  {#each remedies as remedy, index (index)}
    {@const label = labelOf(remedy)}
    {@const { command, configures } = remedy}
    {@const text = configures ? 'press Configure in the media pipeline, to set its links and pad formats' : remedy.text}
    <p><span class="muted">{index === 0 ? 'Try:' : 'Or:'}</span> {text}</p>
    {#if label}
      <button class:primary={index === 0} onclick={() => notices.attempt(() => apply(remedy))}>{label}</button>
    {:else if configures}
      <button onclick={() => notices.attempt(() => pipeline.show())}>Open the media pipeline</button>
    {:else if command}
      <button title="Copy: {command}" onclick={() => copyCommand(command)}>
        <Copy size={12} /><span class="mono clip">{command}</span>
      </button>
    {/if}
  {/each}
</div>

<style>
  .finding {
    flex: none;
    gap: 5px;
    align-items: start;
    padding-left: 9px;
    border-left: 2px solid;
  }
  b {
    font-size: 11px;
  }
  b:not(.own) {
    text-transform: capitalize;
  }
  p,
  .finding :global(button:not(.primary)) {
    color: var(--text);
  }
  button {
    max-width: 100%;
  }
</style>
