<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import { copyCommand } from '../widgets/copy-command';

  const { text, label = 'Copy the command' }: { text: string; label?: string } = $props();
  /** One command to a line, which a shell takes as it does the whole. */
  const lines = $derived(text.trimEnd().split(/\n|(?<= &&) /));
</script>

<div class="command">
  <div class="lines mono">
    {#each lines as line, place (place)}<p>{line}</p>{/each}
  </div>
  <button class="quiet icon" aria-label={label} title={label} onclick={() => copyCommand(text)}>
    <Copy size={13} />
  </button>
</div>

<style>
  .command {
    display: flex;
    align-self: stretch;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: var(--window);
    color: var(--text);
  }
  .lines {
    flex: 1;
    min-width: 0;
    padding: 5px 0 5px 8px;
    font-size: 10.5px;
    font-variant-ligatures: none;
  }
  p {
    padding-left: 2ch;
    text-indent: -2ch;
    white-space: pre-wrap;
  }
</style>
