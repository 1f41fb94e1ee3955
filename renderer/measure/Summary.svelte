<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { counted } from '../../core/common/numbers';
  import { inOrder } from '../../core/diagnosis/order';
  import { flagsOf } from '../../core/model/reading-flags';
  import FindingCard from '../widgets/FindingCard.svelte';
  import type { Report } from '../workers/measure';
  import { useWorkspace } from '../workspace/context';

  const { readings } = useWorkspace();

  const { report, method }: { report: Report; method: string } = $props();
  const { figures, score, offers = [] } = $derived(report.sheet);
  /** A score has a meter of its own. */
  const headline = $derived(score === undefined ? figures.at(0) : undefined);
  /** "0.281 cycles/pixel" has its number set large, and its words small. */
  const number = $derived(/^[-−+]?\d[\d.,]*(?<!,)%?/.exec(headline?.value ?? '')?.[0] ?? '');
  const words = $derived(headline?.value.slice(number.length));
  const findings = $derived(inOrder(report.findings));
  /** Counted beside the figure that they qualify, since they may be out of sight below. */
  const faults = $derived(findings.filter(({ severity }) => severity !== 'note').length);
  let list: HTMLElement;

  const showFindings = (): void => list.scrollIntoView({ block: 'start' });
</script>

{#if headline}
  <div class="column">
    <div class="row">
      <h3 class="grow">{headline.label}</h3>
      {#if faults > 0}<button class="quiet warning caution" onclick={showFindings}>
          <TriangleAlert size={13} />{counted(faults, 'warning')}
        </button>{/if}
    </div>
    <p class="headline" data-testid="headline"><b>{number}</b>{words}</p>
  </div>
{/if}
{#if figures.length > 1}
  <dl>
    {#each figures.slice(1) as { label, value }, place (place)}
      <div>
        <dt class="muted">{label}</dt>
        <dd>{value}</dd>
      </div>
    {/each}
  </dl>
{/if}
{#if offers.length > 0}
  <div class="row wrap">
    {#each offers as { text, changes }, place (place)}
      <button
        class="offer"
        title={flagsOf(changes).join(' ')}
        onclick={() => readings.setOwn({ ...readings.changes, ...changes })}
      >
        <span>{text}</span>
      </button>
    {/each}
  </div>
{/if}
<div class="findings column" bind:this={list}>
  {#each findings as found, place (place)}<FindingCard {found} />{/each}
</div>
<p class="method muted">{method}</p>

<style>
  .headline {
    font-size: 15px;
    font-weight: 500;
    line-height: 1.3;
  }
  b:not(:empty) {
    font-size: 28px;
    font-weight: 600;
    letter-spacing: -0.01em;
    line-height: 1.15;
  }
  .caution {
    gap: 4px;
    height: 18px;
    padding: 0 4px;
    font-size: 11px;
  }
  .findings {
    gap: 10px;
    scroll-margin: 10px;
  }
  dl {
    margin: 0;
  }
  dl > div {
    display: flex;
    flex-wrap: wrap;
    column-gap: 10px;
    padding: 1px 0;
  }
  dd {
    margin: 0 0 0 auto;
    text-align: right;
    user-select: text;
  }
  .offer {
    max-width: 100%;
    height: auto;
    min-height: 26px;
    padding-block: 3px;
    text-align: left;
    white-space: normal;
  }
  dt::first-letter,
  button span::first-letter {
    text-transform: uppercase;
  }
  .method {
    margin-top: auto;
    font-size: 11px;
  }
</style>
