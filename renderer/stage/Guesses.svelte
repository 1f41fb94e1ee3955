<script lang="ts">
  import type { Thumbnail } from '../../core/bridge/bridge';
  import { counted } from '../../core/common/numbers';
  import { typedName } from '../../core/formats/names';
  import { formatOf } from '../../core/formats/table';
  import { doubtOf } from '../../core/guess/confidence';
  import { twinGroups, twinText } from '../../core/guess/twins';
  import type { Reading } from '../../core/model/reading';
  import { sizeText } from '../../core/model/source';
  import Pixels from '../widgets/Pixels.svelte';

  const { guesses, onpick }: { guesses: readonly Thumbnail[]; onpick: (reading: Reading) => void } = $props();
  let showsUnlikely = $state(false);

  const plausible = $derived(twinGroups(guesses.filter(({ confidence }) => confidence !== 'unlikely')));
  const unlikely = $derived(twinGroups(guesses.filter(({ confidence }) => confidence === 'unlikely')).flat());

  function detailsOf({ format, strides, skip, swapBytes }: Reading, frames: number): string {
    const { bayerOrder } = formatOf(format);
    const details = [
      bayerOrder !== format && bayerOrder,
      swapBytes && 'bytes swapped',
      strides && `stride ${strides[0]}`,
      skip && `after ${counted(skip, 'byte')}`,
      counted(frames, 'frame'),
    ];
    return details.filter(Boolean).join(', ');
  }

  const reveal = (element: HTMLElement): void => element.scrollIntoView({ block: 'nearest' });
</script>

{#snippet choice({ reading, frames, image, score, why }: Thumbnail)}
  <button class="choice column" title={why.join('\n')} onclick={() => onpick(reading)}>
    <span class="picture"><Pixels {image} /></span>
    <b>{typedName(reading.format)} {sizeText(reading)} <span class="muted">{Math.round(100 * score)}%</span></b>
    <span class="muted">{detailsOf(reading, frames)}</span>
  </button>
{/snippet}

<p class="verdict" role="status">
  It has no header. {doubtOf(guesses) ?? 'One layout fits its bytes clearly best; click a picture to open it.'}
</p>
<div class="guesses scroll">
  <div class="plausible" class:several={plausible.length > 1}>
    {#each plausible as group (group[0])}
      {@const { confidence } = group[0]}
      <div class="group" class:twins={group.length > 1} role="group" aria-label="A {confidence} reading">
        <p class="row">
          <span class="badge {confidence}">{confidence}</span>
          <span class="muted">{twinText(group)}</span>
        </p>
        <div class="choices">
          {#each group as guess (guess)}{@render choice(guess)}{/each}
        </div>
      </div>
    {/each}
  </div>
  {#if showsUnlikely}
    <div class="unlikely" role="group" aria-label="Unlikely readings" {@attach reveal}>
      {#each unlikely as guess (guess)}{@render choice(guess)}{/each}
    </div>
  {/if}
</div>
{#if unlikely.length > 0}
  <button class="more quiet note" aria-expanded={showsUnlikely} onclick={() => (showsUnlikely = !showsUnlikely)}>
    {showsUnlikely ? 'Hide the unlikely readings' : `Show ${counted(unlikely.length, 'unlikely reading')}`}
  </button>
{/if}

<style>
  .verdict {
    flex: none;
  }
  .guesses {
    display: grid;
    gap: 10px;
    min-height: 0;
    container-type: inline-size;
  }
  .plausible {
    --picture-height: min(300px, 36cqw);
    display: flex;
    flex-wrap: wrap;
    gap: 10px;
  }
  .plausible.several {
    --picture-height: min(190px, 34cqw);
  }
  .group {
    display: grid;
    flex: 1 1 170px;
    grid-template-rows: auto 1fr;
    gap: 5px;
    min-width: 0;
  }
  .group.twins {
    flex: 2 1 348px;
  }
  .choices {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: 8px;
  }
  .unlikely {
    --picture-height: 96px;
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(160px, 1fr));
    gap: 8px;
  }
  .badge {
    flex: none;
    text-transform: capitalize;
  }
  .badge.likely {
    background: var(--good);
  }
  .choice {
    gap: 0;
    height: auto;
    padding: 6px;
    white-space: normal;
  }
  .picture {
    width: 100%;
    height: var(--picture-height);
    margin-bottom: 4px;
  }
  .picture :global(canvas) {
    width: 100%;
    height: 100%;
    object-fit: contain;
  }
  .more {
    align-self: start;
  }
</style>
