<script lang="ts">
  import { roundedWithin } from '../../core/common/digits';
  import { times } from '../../core/common/numbers';
  import { cssColor } from '../widgets/css-color';
  import { mapColor, type MapMarking } from './markings';

  const STOPS = 16;
  const GRADIENT = times(STOPS + 1, (stop) => cssColor(mapColor(stop / STOPS))).join();

  const { map }: { map: MapMarking } = $props();
  const [low, high] = $derived(map.range);
</script>

<div class="scale floating column" data-testid="map-scale">
  <span>{map.label}</span>
  <div class="colors" style:background="linear-gradient(to right, {GRADIENT})"></div>
  <div class="row muted">
    {#each [low, (low + high) / 2, high] as value, place (place)}
      <span>{roundedWithin(value, high - low || 1, 2)}</span>
    {/each}
  </div>
</div>

<style>
  .scale {
    position: absolute;
    z-index: 1;
    bottom: 8px;
    left: 8px;
    gap: 3px;
    min-width: 130px;
    padding: 6px 9px 4px;
    font-size: 11px;
    pointer-events: none;
  }
  .colors {
    height: 9px;
    border-radius: 2px;
  }
  .row {
    justify-content: space-between;
  }
</style>
