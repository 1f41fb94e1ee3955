<script lang="ts">
  import { roundedWithin } from '../../core/common/digits';
  import { grouped, sum } from '../../core/common/numbers';
  import { sizeText } from '../../core/model/source';
  import { Job } from '../workspace/job.svelte';
  import { colorOf, colorVariable } from '../widgets/colors';
  import Plot from '../widgets/Plot.svelte';
  import type { Plotted } from '../workers/analysis';
  import { useWorkspace } from '../workspace/context';

  const { frames, inspected, playback, view, crew } = useWorkspace();

  const MOST_SPIKES_NAMED = 3;

  let of = $state<'stored' | 'rgb'>('stored');
  let isLog = $state(false);
  let pointed = $state<number>();

  const counting = new Job<Plotted | undefined>((took) => (playback.isPaused ? 0 : 5 * took));
  const histograms = $derived(counting.value?.histograms ?? []);
  const lines = $derived(
    histograms.map(({ name, counts }) => ({
      name,
      color: colorVariable(name),
      values: isLog ? Float32Array.from(counts, Math.log1p) : counts,
    })),
  );
  const headroom = $derived(isLog ? undefined : counting.value);
  const spikes = $derived(headroom?.spikes ?? []);
  const bins = $derived(histograms[0]?.bins);
  const valueAt = (index: number): number =>
    bins ? roundedWithin(bins.first + index * bins.step, bins.step, 2) : index;
  const cuts = $derived(
    spikes.map(({ name, from, to }) => ({ at: valueAt((from + to) / 2), color: colorVariable(name) })),
  );
  const saturated = $derived(histograms.filter(({ clipping, white = 0 }) => clipping.level < white));
  const percent = (share: number): string => (share === 0 ? '0' : share < 0.001 ? '<0.1' : (100 * share).toFixed(1));
  const hasLegal = $derived(histograms.some(({ legal }) => legal));
  const noData = $derived(sum(histograms.map((histogram) => histogram.noData ?? 0)));

  /** The values that some counts are of. */
  function valuesText(from: number, to: number): string {
    if (bins && bins.step !== 1) return `${valueAt(from)} to ${valueAt(to + 1)}`;
    return from === to ? String(valueAt(from)) : `${valueAt(from)}–${valueAt(to)}`;
  }

  const endText = (end: number): number => (Number.isInteger(end) && end < 2 ** 32 ? end : Number(end.toPrecision(4)));

  function meanText(value: number, max: number): string {
    return bins ? String(Number(value.toPrecision(4))) : value.toFixed(max > 9999 ? 0 : 1);
  }

  $effect(() => {
    const { steady } = frames;
    const { raster, isBytes } = inspected.main ?? {};
    const kind = of;
    const region =
      raster &&
      view.region &&
      view.region.x + view.region.width <= raster.width &&
      view.region.y + view.region.height <= raster.height
        ? view.region
        : undefined;
    counting.request(steady, async () =>
      !raster
        ? undefined
        : isBytes
          ? crew.analyst.call('byteHistogram', raster.picture.data)
          : crew.analyst.call('histograms', raster.picture, kind, region),
    );
  });
</script>

<section class="column" aria-label="Histogram">
  <div class="row tools">
    <h2 class="grow clip">{view.region ? `Region ${sizeText(view.region)}` : 'Histogram'}</h2>
    {#if view.region}<button class="quiet" onclick={() => (view.region = undefined)}>Whole</button>{/if}
    <button class="quiet" aria-pressed={of === 'stored'} onclick={() => (of = 'stored')}>Stored</button>
    <button class="quiet" aria-pressed={of === 'rgb'} onclick={() => (of = 'rgb')}>RGB</button>
    <button class="quiet" aria-pressed={isLog} onclick={() => (isLog = !isLog)}>Log</button>
  </div>
  <div class="chart column">
    <Plot
      label="Histogram of the {of === 'rgb' ? 'colours' : 'stored samples'}"
      {lines}
      isDistribution
      marks={histograms[0]?.legal}
      top={headroom?.ceiling}
      {cuts}
      {bins}
      span={counting.value?.span}
      onpoint={(index) => (pointed = index)}
    />
  </div>
  <p class="remarks muted clip" data-testid="spikes">
    {#each spikes.slice(0, MOST_SPIKES_NAMED) as { name, from, to, share } (`${name} ${from}`)}
      <span title="Too tall for the plot, and cut off">
        <b style:color={colorOf(name)}>▲ {name}</b>
        {percent(share)}% at {valuesText(from, to)}
      </span>
    {/each}
  </p>
  <table data-testid="statistics">
    <thead>
      <tr>
        <td></td>
        {#if pointed !== undefined}
          <th colspan="6">Samples of value {valuesText(pointed, pointed)}</th>
        {:else}
          <th>min</th><th>max</th><th class="wide">mean</th><th class="wide">σ</th>
          {#if !bins}<th class="wide" title="At zero, or at or above the level where the channel saturates">
              clip %
            </th>{/if}
          {#if hasLegal}<th class="wide" title="Outside the limited range">out %</th>{/if}
        {/if}
      </tr>
    </thead>
    <tbody>
      {#each histograms as { name, counts, clipping, statistics: { min, max, mean, deviation, atBottom, illegal } } (name)}
        <tr>
          <th scope="row" style:color={colorOf(name)}>{name}</th>
          {#if pointed !== undefined}
            <td colspan="6">{grouped(counts[pointed] ?? 0)}</td>
          {:else}
            <td title={String(min)}>{endText(min)}</td><td title={String(max)}>{endText(max)}</td><td>
              {meanText(mean, max)}
            </td><td>
              {meanText(deviation, max)}
            </td>
            {#if !bins}<td title="{percent(atBottom)}% at 0, {percent(clipping.share)}% at {clipping.level} or above">
                {percent(atBottom + clipping.share)}
              </td>{/if}
            {#if hasLegal}<td>{percent(illegal)}</td>{/if}
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if noData > 0}<p class="remarks muted clip">No data (NaN or infinite): {grouped(noData)}</p>{/if}
  {#if saturated.length > 0}
    <p class="remarks muted clip">
      Saturates at {[...new Set(saturated.map(({ clipping }) => clipping.level))].join(', ')}, below white at {saturated[0]
        .white}.
    </p>
  {/if}
</section>

<style>
  section {
    flex: none;
    padding-bottom: 8px;
    border-bottom: 1px solid var(--line);
  }
  .tools {
    gap: 0;
    padding-left: 12px;
  }
  .chart {
    height: clamp(90px, 15vh, 190px);
    margin: 0 4px;
  }
  .remarks {
    height: 16px;
    margin: 0 12px;
    font-size: 11px;
  }
  .remarks span {
    margin-right: 8px;
  }
  table {
    width: calc(100% - 24px);
    margin: 0 12px;
    font-size: 11.5px;
    table-layout: fixed;
  }
  th,
  td {
    padding-left: 0;
    white-space: nowrap;
  }
  thead td {
    width: 34px;
  }
  .wide {
    width: 16%;
  }
</style>
