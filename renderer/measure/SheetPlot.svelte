<script lang="ts">
  import type { Plot as SheetPlot } from '../../core/measure/sheet';
  import { colorVariable, isChannel } from '../widgets/colors';
  import Plot from '../widgets/Plot.svelte';

  const PALETTE = ['--accent', '--H', '--A', '--Gb', '--V', '--G'];

  const { plot }: { plot: SheetPlot } = $props();
  const { title, xLabel, yLabel, x, series } = $derived(plot);
  let pointed = $state<number>();

  const lines = $derived(
    series.map(({ name, values, style }, place) => ({
      name,
      values,
      color: isChannel(name) ? colorVariable(name) : PALETTE[place % PALETTE.length],
      asPoints: style === 'points',
      isDashed: style === 'dashed',
    })),
  );

  function readout(values: readonly (number | null)[]): string {
    const value = pointed === undefined ? undefined : values.at(pointed);
    return typeof value === 'number' ? ` ${Number(value.toPrecision(4))}` : '';
  }
</script>

<figure class="column">
  <h3 class="clip">{title}</h3>
  <div class="row legend">
    <span class="muted grow clip">{yLabel}</span>
    {#each lines as { name, color, values }, place (place)}
      <span class="clip" style:color="var({color})">{name}{readout(values)}</span>
    {/each}
  </div>
  <Plot label="{title}: {yLabel} against {xLabel}" {lines} {x} onpoint={(index) => (pointed = index)} />
  <span class="across muted">{xLabel}{readout(x)}</span>
</figure>

<style>
  figure {
    flex: 1 0 190px;
    margin: 0;
  }
  .legend {
    gap: 10px;
    margin-top: 2px;
  }
  span {
    font-size: 11px;
  }
  .across {
    padding-left: 34px;
    text-align: center;
  }
</style>
