<script lang="ts">
  import { flagsOf } from '../../core/reading-flags';
  import { orderSuspects } from '../../core/suspects';
  import { run } from '../actions';
  import { findings } from '../state/findings.svelte';
  import { inspected } from '../state/panes.svelte';
  import { readings } from '../state/readings.svelte';

  const model = $derived(inspected.main?.isBytes ? undefined : inspected.main?.raster?.format.model);
  const format = $derived(inspected.main?.reading.format);
  const hasOrders = $derived(format && orderSuspects({ format, width: 0, height: 0 }).length > 0);
</script>

<div class="column padded scroll grow" data-testid="findings">
  {#each findings.list as { severity, message, confidence, mend }, index (index)}
    <div class="finding column {severity}">
      <b>{severity}{confidence ? ` · ${confidence}` : ''}</b>
      <p>{message}</p>
      {#if mend}<button onclick={() => readings.setOwn({ ...readings.changes, ...mend })}>
          Apply <span class="mono clip">{flagsOf(mend).join(' ')}</span>
        </button>{/if}
    </div>
  {:else}
    <p class="muted">Nothing is wrong with this frame's sizes, flags or content, as far as its bytes can tell.</p>
  {/each}
  {#if hasOrders || model === 'ycbcr'}
    <h3>What the bytes cannot settle</h3>
    <div class="row wrap">
      {#if hasOrders}<button onclick={() => run('compareOrders')}>
          {model === 'ycbcr' ? 'U against V' : 'Red against blue'}
        </button>{/if}
      {#if model === 'ycbcr'}<button onclick={() => run('compareMatrices')}>601 against 709</button>{/if}
    </div>
  {/if}
</div>

<style>
  .finding {
    gap: 3px;
    align-items: start;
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
  button {
    max-width: 100%;
  }
</style>
