<script lang="ts">
  import type { UsbBus } from '../../core/model/usb';
  import { speedText } from '../../core/usb/bandwidth';
  import { BUS_NOTE, holderPlace, reservedShare } from '../../core/usb/facts';
  import { shareText } from '../../core/usb/names';

  const OTHERS = ['var(--A)', 'var(--Gb)', 'var(--H)', 'var(--V)', 'var(--G)'];

  /** The camera on `ownPort` is drawn in the accent colour. */
  const { buses, ownPort }: { buses: readonly UsbBus[]; ownPort?: string } = $props();

  const colorOf = (port: string, index: number): string =>
    port === ownPort ? 'var(--accent)' : OTHERS[index % OTHERS.length];
</script>

<section class="column" data-testid="buses">
  <h3>Reserved bandwidth</h3>
  {#each buses as bus (bus.bus)}
    {@const total = shareText(reservedShare(bus))}
    <div class="bus column">
      <div class="row">
        <b>Bus {bus.bus}</b>
        <span class="muted grow clip" title="Controller {bus.controller}">
          {speedText(bus.speed)} · {bus.controller}
        </span>
        <span class:muted={bus.reservations.length === 0}>{bus.reservations.length > 0 ? total : 'free'}</span>
      </div>
      <div class="bar" role="img" aria-label="Bus {bus.bus} has {total} of its bandwidth reserved">
        {#each bus.reservations as { port, share, name }, index (index)}
          <span title={name} style:width="{100 * share}%" style:background={colorOf(port, index)}></span>
        {/each}
      </div>
      {#each bus.reservations as held, index (index)}
        <div class="holder">
          <i style:background={colorOf(held.port, index)}></i>
          <p>{held.name} <span class="muted">{holderPlace(held)}</span></p>
          <span class="muted">{shareText(held.share)}</span>
        </div>
      {/each}
    </div>
  {/each}
  <p class="muted small">{BUS_NOTE}</p>
</section>

<style>
  section {
    gap: 9px;
  }
  .bus {
    gap: 4px;
  }
  b {
    font-weight: 600;
  }
  .bar {
    display: flex;
    gap: 2px;
    height: 14px;
    overflow: hidden;
    border-radius: 4px;
    background: var(--raised);
  }
  .bar span {
    min-width: 3px;
  }
  .holder {
    display: grid;
    grid-template-columns: auto 1fr auto;
    align-items: baseline;
    gap: 7px;
  }
  i {
    width: 9px;
    height: 9px;
    border-radius: 2px;
  }
  .small {
    font-size: 11px;
  }
</style>
