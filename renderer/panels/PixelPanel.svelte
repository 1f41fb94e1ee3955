<script lang="ts">
  import { placesText } from '../../core/analysis/probe';
  import { hex } from '../../core/common/numbers';
  import { colorOf } from '../widgets/colors';
  import { useWorkspace } from '../workspace/context';

  const { probed } = useWorkspace();

  const probe = $derived(probed.value);
</script>

{#snippet swatch(rgb: readonly number[] | null | undefined)}
  <span class="swatch" style:background={rgb ? `rgb(${rgb.join()})` : undefined}></span>
  <span class="mono" data-testid="rgb">{rgb?.join(', ') ?? 'missing'}</span>
{/snippet}

<div class="column padded scroll grow" data-testid="probe">
  {#if !probe}
    <p class="muted">
      Point at the picture to follow a pixel from its bytes to its colour. Click to keep it, and move it with the arrow
      keys. Drag with Shift to measure a region.
    </p>
  {:else}
    <div class="row">
      <b class="grow">Pixel {probe.x}, {probe.y}</b>
      {@render swatch(probe.rgb)}
      {#if probe.rgb}<span class="mono muted">#{probe.rgb.map((value) => hex(value, 2)).join('')}</span>{/if}
    </div>
    <table class="mono" aria-label="Stored samples">
      <thead><tr><td></td><th>value</th><th>hex</th><th>plane</th><th class="left">bytes[bits]</th></tr></thead>
      <tbody>
        {#each probe.samples as sample (sample.component)}
          {@const name = sample.channel ?? sample.component}
          <tr>
            <th scope="row" style:color={colorOf(name)}>{name}</th>
            <td class="whole">{sample.value === null ? '–' : sample.text}</td>
            <td class="whole muted">{sample.hex}</td>
            <td>{sample.plane}</td>
            <td class="left" title="From byte {sample.offset}">{placesText(sample)}</td>
          </tr>
        {/each}
      </tbody>
    </table>
    <h3>To the screen</h3>
    <table>
      <tbody>
        {#each probe.steps as { name, values } (name)}
          <tr>
            <th scope="row">{name}</th>
            {#each values as value, index (index)}<td class="mono whole">{value.toFixed(3)}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
    {#if probed.each.length > 1}
      <h3>In each pane</h3>
      {#each probed.each as each, index (index)}
        <div class="row" data-testid="pane-probe">
          <span class="grow clip muted">{each.pane.label}</span>{@render swatch(each.probe?.rgb)}
        </div>
      {/each}
    {/if}
  {/if}
</div>

<style>
  .swatch {
    flex: none;
    width: 16px;
    height: 16px;
    border: 1px solid var(--line);
    border-radius: 4px;
  }
  .whole {
    white-space: nowrap;
  }
  .left {
    padding-left: 14px;
  }
</style>
