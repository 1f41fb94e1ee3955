<script lang="ts">
  import type { Report } from '../workers/measure';
  import { useWorkspace } from '../workspace/context';
  import ScoreMeter from './ScoreMeter.svelte';
  import SheetPlot from './SheetPlot.svelte';
  import SheetTable from './SheetTable.svelte';
  import Summary from './Summary.svelte';

  const { measuring } = useWorkspace();

  const { report, method }: { report: Report; method: string } = $props();
  const { score, plots = [] } = $derived(report.sheet);
  const tables = $derived(report.sheet.tables.filter(({ rows }) => rows.length > 0));
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="sheet grow">
  <div class="summary column padded scroll" role="region" aria-label="Figures" tabindex="0">
    <Summary {report} {method} />
  </div>
  {#if score !== undefined}
    {#key measuring.subject}<ScoreMeter
        {score}
        best={measuring.best ?? score}
        turn={measuring.isStale ? undefined : report}
      />{/key}
  {:else}
    {#if plots.length > 0}
      <div class="plots column scroll" role="region" aria-label="Plots" tabindex="0">
        {#each plots as plot (plot.title)}<SheetPlot {plot} />{/each}
      </div>
    {/if}
    {#if tables.length > 0}
      <div class="tables column padded scroll" role="region" aria-label="Tables" tabindex="0">
        {#each tables as table, place (place)}<SheetTable {table} />{/each}
      </div>
    {/if}
  {/if}
</div>

<style>
  .sheet {
    display: flex;
  }
  /* Capitals would make dB and Gr into other things. */
  .sheet :global(h3) {
    font-size: 11.5px;
    letter-spacing: 0;
    text-transform: none;
  }
  .summary {
    flex: 0 0 max(280px, 30%);
  }
  .summary:not(:last-child),
  .plots:not(:last-child) {
    border-right: 1px solid var(--line);
  }
  .summary:last-child {
    flex-basis: min(560px, 100%);
  }
  .plots {
    flex: 1 1 220px;
    min-width: 0;
    gap: 10px;
    padding: 10px 12px 6px;
  }
  .tables {
    flex: 0 1 auto;
    min-width: min(420px, 35%);
  }
  /* A plot can be read when it is narrow, and a table cannot. */
  .plots + .tables {
    flex-shrink: 0;
    max-width: 54%;
  }
</style>
