<script lang="ts">
  import type { Snippet } from 'svelte';
  import { usbFindings } from '../../core/diagnosis/usb/checks';
  import type { ExtensionUnit, UsbSide } from '../../core/model/usb';
  import { cameraName, identityFacts } from '../../core/usb/names';
  import LinkView from './LinkView.svelte';
  import StreamView from './StreamView.svelte';
  import type { UnitAccess } from './unit-access';
  import UnitView from './UnitView.svelte';
  import UsbFindings from './UsbFindings.svelte';

  interface Props {
    camera: UsbSide;
    /** Only for a camera that is plugged in here. A recording's nodes are another machine's. */
    access?: UnitAccess;
    /** Goes below the link. */
    children?: Snippet;
  }

  const { camera, access, children }: Props = $props();
  const { description, link, nodes } = $derived(camera);
  const findings = $derived(usbFindings(camera));

  function nodeFor(unit: ExtensionUnit): string | undefined {
    const streams = description.streams.filter(({ controlInterface }) => controlInterface === unit.controlInterface);
    return nodes?.find((node) => streams.some((stream) => stream.interface === node.interface))?.capture;
  }
</script>

<article class="column" aria-label={cameraName(description)}>
  <header class="column">
    <p class="name">{cameraName(description)}</p>
    <div class="row wrap">
      {#each identityFacts(description) as fact, index (index)}<p class="fact">{fact}</p>{/each}
    </div>
  </header>
  <UsbFindings findings={findings.filter(({ severity }) => severity !== 'note')} />
  <div class="parts">
    <div class="column">
      <LinkView {camera} />
      {@render children?.()}
      {#each description.streams as stream, index (index)}<StreamView {camera} {stream} />{/each}
    </div>
    <div class="column">
      <UsbFindings findings={findings.filter(({ severity }) => severity === 'note')} />
      {#if description.extensionUnits.length > 0}
        <section class="column">
          <h3>Extension units</h3>
          <!-- What was read from one camera must not be shown, or written, as another's. -->
          {#each description.extensionUnits as unit, index (`${link?.bus} ${link?.address} ${index}`)}
            {@const device = nodeFor(unit)}
            <UnitView {unit} reach={access && device ? { access, device } : undefined} />
          {/each}
        </section>
      {/if}
    </div>
  </div>
</article>

<style>
  article,
  .parts > .column {
    gap: 16px;
  }
  header,
  section {
    gap: 6px;
  }
  .name {
    font-size: 15px;
    font-weight: 600;
  }
  .wrap {
    gap: 4px;
  }
  .fact {
    padding: 1px 6px;
    border-radius: 4px;
    background: var(--raised);
    font-size: 11px;
  }
  .parts {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(320px, 100%), 1fr));
    gap: 16px 32px;
  }
  .parts > .column:not(:has(*)) {
    display: none;
  }
</style>
