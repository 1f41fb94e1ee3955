<script lang="ts">
  import { roundedWithin } from '../../core/common/digits';
  import { times } from '../../core/common/numbers';
  import { sampleColorizer } from '../../core/decode/plain';
  import type { Raster } from '../../core/decode/raster';
  import { isFloat } from '../../core/decode/sample-types';
  import type { SampleRange } from '../../core/model/reading';
  import { cssColor } from '../widgets/css-color';

  const { raster, range }: { raster: Raster; range: SampleRange } = $props();

  const STOPS = 32;
  const TICKS = [0.25, 0.5, 0.75];

  const valueAt = (share: number): number => range[0] + share * (range[1] - range[0]);
  const tickAt = (share: number): number =>
    isFloat(raster.format) ? roundedWithin(valueAt(share), range[1] - range[0], 3) : Math.round(valueAt(share));
  /** By the decoder's own colours, so that a gamma shows too. Zero is left out, as it may mean "no data". */
  const gradient = $derived.by(() => {
    const colorize = sampleColorizer(raster);
    return times(STOPS + 1, (stop) => cssColor(colorize(valueAt(stop / STOPS) || Number.MIN_VALUE).rgb)).join();
  });
</script>

<div class="bar" role="img" aria-label="Colour scale from {range[0]} to {range[1]}">
  <div class="colors" style:background="linear-gradient(to right, {gradient})"></div>
  {#each TICKS as share (share)}<span style:left="{100 * share}%">{tickAt(share)}</span>{/each}
</div>

<style>
  .bar {
    position: relative;
    flex: 1 1 170px;
    height: 26px;
  }
  .colors {
    height: 11px;
    border-radius: 2px;
    box-shadow: 0 0 0 1px var(--line);
  }
  span {
    position: absolute;
    top: 11px;
    padding-top: 2px;
    background: linear-gradient(var(--muted) 0 0) top / 1px 3px no-repeat;
    color: var(--muted);
    font-size: 10px;
    translate: -50%;
  }
</style>
