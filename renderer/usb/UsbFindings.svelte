<script lang="ts">
  import { causeText, type Finding } from '../../core/model/finding';

  const { findings }: { findings: readonly Finding[] } = $props();
</script>

{#if findings.length > 0}
  <section class="column" data-testid="usb-findings">
    {#each findings as found, index (index)}
      {@const { severity, confidence, message, remedies = [] } = found}
      <div class="finding column {severity}">
        <b>{[severity, confidence, causeText(found)].filter(Boolean).join(' · ')}</b>
        <p>{message}</p>
        {#each remedies as { text, command }, at (at)}
          <p class="remedy">
            {text}{#if command}: <code class="mono">{command}</code>{:else}.{/if}
          </p>
        {/each}
      </div>
    {/each}
  </section>
{/if}

<style>
  section {
    gap: 10px;
  }
  .finding {
    gap: 3px;
    padding-left: 9px;
    border-left: 2px solid;
  }
  b {
    font-size: 11px;
  }
  p {
    color: var(--text);
  }
  .remedy {
    color: var(--muted);
  }
  :is(b, .remedy)::first-letter {
    text-transform: uppercase;
  }
</style>
