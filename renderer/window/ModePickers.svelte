<script lang="ts">
  import { typedName } from '../../core/formats/names';
  import { parseSize } from '../../core/model/reading-flags';
  import {
    rateText,
    sizeText,
    type FormatModes,
    type Modes,
    type Range,
    type SourceInfo,
  } from '../../core/model/source';
  import { useWorkspace } from '../workspace/context';

  const { source } = useWorkspace();

  const { info, modes }: { info: SourceInfo; modes: Modes } = $props();

  /** Offered where the driver gives a range. Any other size can be typed in the Camera panel. */
  const USUAL_SIZES = [
    '3840x2160',
    '2560x1440',
    '1920x1080',
    '1280x960',
    '1280x720',
    '800x600',
    '720x576',
    '640x480',
    '640x360',
    '320x240',
  ].map(parseSize);
  const USUAL_RATES = [120, 60, 50, 30, 25, 15, 10, 5, 1];

  const isWithin = (value: number, { min, max, step }: Range): boolean =>
    value >= min && value <= max && (value - min) % step === 0;
  const offered = $derived(modes.formats.find(({ fourcc }) => fourcc === info.claim.format));
  const unsuited = $derived(modes.formats.filter(({ isUnsuited }) => isUnsuited));
  const sizes = $derived.by(() => {
    const range = offered?.sizeRange;
    const listed = range
      ? USUAL_SIZES.filter(({ width, height }) => isWithin(width, range.width) && isWithin(height, range.height))
      : (offered?.sizes ?? []);
    return [
      ...new Set([...listed, info.claim].toSorted((a, b) => b.width * b.height - a.width * a.height).map(sizeText)),
    ];
  });
  const rates = $derived.by(() => {
    const known =
      offered?.sizes.find((size) => sizeText(size) === sizeText(info.claim))?.rates ?? offered?.sizeRange?.rates ?? [];
    const listed = 'min' in known ? USUAL_RATES.filter((rate) => rate >= known.min && rate <= known.max) : known;
    return [...new Set([...listed, info.fps ?? 0])].sort((a, b) => b - a);
  });
</script>

{#snippet options(formats: readonly FormatModes[])}
  {#each formats as { fourcc, description }, index (index)}
    <option value={fourcc}>{[...new Set([typedName(fourcc), description])].join(' · ')}</option>
  {/each}
{/snippet}

<select
  class="format"
  aria-label="Format"
  bind:value={() => info.claim.format, (format) => void source.setMode({ format })}
>
  {#if !offered}<option value={info.claim.format}>{info.claim.format}</option>{/if}
  {@render options(modes.formats.filter(({ isUnsuited }) => !isUnsuited))}
  {#if unsuited.length > 0}
    <optgroup label="Not available from {modes.fedBy?.code}: configure the pipeline">
      {@render options(unsuited)}
    </optgroup>
  {/if}
</select>
<select aria-label="Size" bind:value={() => sizeText(info.claim), (size) => void source.setMode(parseSize(size))}>
  {#each sizes as size (size)}<option>{size}</option>{/each}
</select>
<select
  aria-label="Rate"
  disabled={!modes.canSetRate}
  title={modes.canSetRate ? undefined : 'This driver does not let the rate be set'}
  bind:value={() => info.fps ?? 0, (fps) => void source.setMode({ fps })}
>
  {#each rates as fps (fps)}<option value={fps}>{fps ? `${rateText(fps)} fps` : 'Rate not settable'}</option>{/each}
</select>

<style>
  .format {
    width: 150px;
  }
</style>
