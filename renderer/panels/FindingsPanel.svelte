<script lang="ts">
  import { orderSuspects } from '../../core/guess/suspects';
  import { run } from '../window/actions';
  import { notices } from '../window/notices.svelte';
  import FindingCard from '../widgets/FindingCard.svelte';
  import { useWorkspace } from '../workspace/context';

  const { findings, inspected, source } = useWorkspace();

  const model = $derived(inspected.main?.isBytes ? undefined : inspected.main?.raster?.format.model);
  const format = $derived(inspected.main?.reading.format);
  const hasOrders = $derived(format && orderSuspects({ format, width: 0, height: 0 }).length > 0);
</script>

<div class="column padded scroll grow" data-testid="findings">
  {#each findings.list as found, index (`${found.code} ${findings.list.findIndex(({ code }) => code === found.code) - index}`)}
    <FindingCard {found}>
      {#if found === findings.counting}
        {@const bad = findings.lastBad}
        <div class="row wrap">
          {#if bad}
            <button title="Sequence {bad.sequence}" onclick={() => notices.attempt(() => findings.showLastBad())}>
              {bad.isDamaged ? 'Show the last bad frame' : 'Show the frame after the last gap'}
            </button>
          {/if}
          {#if source.isLive}<button onclick={() => notices.attempt(() => findings.countAfresh())}>
              Reset the counts
            </button>{/if}
        </div>
      {/if}
    </FindingCard>
  {:else}
    <p class="muted">Nothing is wrong with this frame's sizes, flags or content, as far as its bytes can tell.</p>
  {/each}
  {#if hasOrders || model === 'ycbcr'}
    <h3>What an ordinary scene cannot settle</h3>
    <div class="row wrap">
      {#if hasOrders}<button onclick={() => run('compareOrders')}>
          {model === 'ycbcr' ? 'U against V' : 'Red against blue'}
        </button>{/if}
      {#if model === 'ycbcr'}<button onclick={() => run('compareMatrices')}>601 against 709</button>{/if}
    </div>
  {/if}
</div>
