<script lang="ts">
  import type { UsbSide, UsbStream } from '../../core/model/usb';
  import { rateText, sizeText } from '../../core/model/source';
  import { nodesText, transferText } from '../../core/usb/facts';
  import { formatName, PRESUMED_NOTE, sizesText } from '../../core/usb/names';

  const { camera, stream }: { camera: UsbSide; stream: UsbStream } = $props();
  const { streams, isOfferedPresumed } = $derived(camera.description);
  const nodes = $derived(nodesText(camera, stream));
</script>

<section class="column">
  <h3>Formats{streams.length > 1 ? ` of interface ${stream.interface}` : ''}</h3>
  <p class="transfer">{transferText(camera, stream)}</p>
  {#if nodes}<p class="muted">{nodes}</p>{/if}
  <div>
    {#each stream.formats as format, index (index)}
      <details>
        <summary>
          <b class="mono">{formatName(format)}</b>
          <span class="muted grow">{sizesText(format)}</span>
          {#if format.offered === false}<span class="badge" title="V4L2 does not list it">hidden</span>{/if}
        </summary>
        {#if format.guid}<p class="mono muted guid">{format.guid}</p>{/if}
        <table>
          <tbody>
            {#each format.sizes as size, at (at)}
              <tr><td>{sizeText(size)}</td><td class="left muted">{size.rates.map(rateText).join(', ')} fps</td></tr>
            {/each}
          </tbody>
        </table>
      </details>
    {/each}
  </div>
  {#if isOfferedPresumed && stream.formats.some(({ offered }) => offered === false)}
    <p class="muted small">{PRESUMED_NOTE}</p>
  {/if}
</section>

<style>
  section {
    gap: 4px;
  }
  .transfer::first-letter {
    text-transform: uppercase;
  }
  details {
    border-top: 1px solid var(--raised);
  }
  details[open] {
    padding-bottom: 5px;
  }
  summary {
    display: flex;
    align-items: baseline;
    gap: 6px;
    padding: 4px 0;
    cursor: pointer;
  }
  summary::before {
    width: 5px;
    height: 5px;
    flex: none;
    margin: 0 2px 0 1px;
    border: solid var(--muted);
    border-width: 0 1.5px 1.5px 0;
    content: '';
    rotate: -45deg;
    translate: 0 -1px;
  }
  details[open] summary::before {
    rotate: 45deg;
  }
  b {
    min-width: 4ch;
  }
  details > :not(summary) {
    width: auto;
    margin-left: 15px;
  }
  td {
    vertical-align: top;
  }
  td:first-child {
    white-space: nowrap;
  }
  .guid,
  .small {
    font-size: 11px;
  }
</style>
