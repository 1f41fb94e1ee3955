<script lang="ts">
  import type { PipelineFinding } from '../../core/diagnosis/pipeline/subject';
  import { useWorkspace } from '../workspace/context';
  import Command from './Command.svelte';

  const { pipeline } = useWorkspace();

  const { found }: { found: PipelineFinding } = $props();
  const { severity, confidence, message } = $derived(found);
  /** The form above does what those flags do. */
  const remedies = $derived(
    (found.remedies ?? []).filter(({ text, configures }) => !configures && !text.includes('--format')),
  );
</script>

<div class="finding column {severity}">
  <b>{severity}{confidence ? ` · ${confidence}` : ''}</b>
  <p>{message}</p>
  {#each remedies as { text, command, steps }, index (index)}
    <div class="row">
      <p class="grow"><span class="muted">{index === 0 ? 'Try:' : 'Or:'}</span> {text}</p>
      {#if steps && pipeline.address !== undefined}
        <button aria-label="Apply: {text}" disabled={!!pipeline.activity} onclick={() => pipeline.apply(steps)}>
          Apply
        </button>
      {/if}
    </div>
    {#if command}<Command text={command} />{/if}
  {/each}
</div>

<style>
  .finding {
    gap: 6px;
    padding-left: 9px;
    border-left: 2px solid;
  }
  b {
    font-size: 11px;
    text-transform: capitalize;
  }
  p,
  button {
    color: var(--text);
  }
</style>
