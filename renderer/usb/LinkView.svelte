<script lang="ts">
  import type { UsbSide } from '../../core/model/usb';
  import { Speed, speedText } from '../../core/usb/bandwidth';
  import { pathOf, powerText } from '../../core/usb/facts';
  import { linkText } from '../../core/usb/names';

  const RUNGS = [Speed.full, Speed.high, Speed.super, Speed.superPlus];

  const { camera }: { camera: UsbSide } = $props();
  const speed = $derived(camera.link?.speed ?? camera.description.speed ?? 0);
  const capable = $derived(camera.description.capableSpeed ?? 0);
  const power = $derived(camera.link && powerText(camera.link));
  const words = $derived(linkText(camera));
  const stops = $derived(pathOf(camera));
</script>

<section class="column">
  <h3>Link</h3>
  {#if speed || capable}
    <div class="ladder" aria-hidden="true">
      {#each RUNGS as rung (rung)}
        <span
          class:reached={rung <= speed}
          class:unused={rung > speed && rung <= capable}
          class:current={rung === speed}
        >
          {speedText(rung)}
        </span>
      {/each}
    </div>
  {/if}
  <p class="sentence" class:warning={speed > 0 && capable > speed} class:unseen={words === speedText(speed)}>{words}</p>
  {#if stops.length > 0}
    <ol aria-label="Path to the camera">
      {#each stops as { name, detail }, index (index)}
        <li><p>{name} <span class="muted">{detail}</span></p></li>
      {/each}
    </ol>
  {/if}
  {#if power}<p class="muted">The camera {power}.</p>{/if}
</section>

<style>
  section {
    position: relative;
    gap: 7px;
  }
  .sentence::first-letter {
    text-transform: uppercase;
  }
  /* The ladder shows it, but a screen reader cannot see that. */
  .unseen {
    position: absolute;
    clip-path: inset(50%);
  }
  .ladder {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: 3px;
    color: var(--muted);
    font-size: 11px;
  }
  .ladder span::before {
    display: block;
    height: 6px;
    margin-bottom: 3px;
    border-radius: 3px;
    background: var(--raised);
    content: '';
  }
  .ladder .reached::before {
    background: var(--accent);
  }
  .ladder .unused::before {
    background: repeating-linear-gradient(120deg, var(--warning) 0 3px, var(--raised) 3px 6px);
  }
  .current {
    color: var(--text);
    font-weight: 600;
  }
  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    position: relative;
    padding: 0 0 4px 17px;
  }
  li::before {
    position: absolute;
    top: 4px;
    left: 0;
    box-sizing: border-box;
    width: 9px;
    height: 9px;
    border: 2px solid var(--muted);
    border-radius: 50%;
    content: '';
  }
  li:not(:last-child)::after {
    position: absolute;
    top: 13px;
    bottom: -4px;
    left: 4px;
    width: 1px;
    background: var(--muted);
    content: '';
  }
  li:last-child {
    padding-bottom: 0;
  }
  li:last-child::before {
    border-color: var(--accent);
    background: var(--accent);
  }
</style>
