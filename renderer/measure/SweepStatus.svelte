<script lang="ts">
  import { notices } from '../window/notices.svelte';
  import { useWorkspace } from '../workspace/context';

  const { measuring } = useWorkspace();

  const { progress } = $derived(measuring.sweep);
</script>

{#if progress}
  <button onclick={() => measuring.sweep.stop()}>Stop</button>
  <progress aria-label="Exposures swept" max={progress.total || 1} value={progress.done}></progress>
  <span class="muted clip" role="status">
    {progress.total > 0 ? `Exposure ${progress.done + 1} of about ${progress.total}` : 'Starting'}
  </span>
{:else}
  <button class="primary" onclick={() => notices.attempt(() => measuring.runSweep())}>Sweep the exposure</button>
  <span class="muted clip">The picture stands still meanwhile, and the controls are put back.</span>
{/if}
