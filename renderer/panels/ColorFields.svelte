<script lang="ts">
  import { colorOf, modelOf } from '../../core/model/describe';
  import { BAYER_ORDERS, type Format } from '../../core/formats/format';
  import { COLORMAPS, type Reading } from '../../core/model/reading';
  import {
    COLORSPACES,
    HSV_ENCODINGS,
    labelOf,
    QUANTIZATIONS,
    XFER_FUNCS,
    YCBCR_ENCODINGS,
    type Enumeration,
  } from '../../core/model/v4l2-names';
  import { callWindow } from '../bridge';
  import { notices } from '../window/notices.svelte';
  import NumberField from '../widgets/NumberField.svelte';
  import Choice from './Choice.svelte';
  import { useWorkspace } from '../workspace/context';

  const { readings, stretch } = useWorkspace();

  /** `samples` is the format that the frame decodes to. */
  const { reading, samples, differing }: { reading: Reading; samples: Format; differing: readonly string[] } = $props();

  const BAYER_VIEWS = [
    ['bilinear', 'Bilinear'],
    ['malvar', 'Malvar-He-Cutler'],
    ['mosaic', 'The mosaic'],
    ['r', 'Red only'],
    ['gr', 'Green beside red'],
    ['gb', 'Green beside blue'],
    ['b', 'Blue only'],
  ] as const;

  const model = $derived(modelOf({ ...reading, format: samples.id }));
  const shown = $derived(stretch.applyTo(reading));
  const hasAlpha = $derived(
    samples.kind === 'raw' && (model === 'indexed' || samples.components.some(({ name }) => name === 'A')),
  );

  function setGain(index: number, gain: number | undefined): void {
    const [red, blue] = reading.whiteBalance ?? [1, 1];
    readings.edit({ whiteBalance: gain ? (index ? [red, gain] : [gain, blue]) : undefined });
  }

  const loadPalette = (): Promise<void> =>
    notices.attempt(async () => readings.edit({ palette: (await callWindow('choosePalette')) ?? reading.palette }));
</script>

{#snippet named(
  label: string,
  key: 'colorspace' | 'xferFunc' | 'ycbcrEnc' | 'quantization' | 'hsvEnc',
  names: Enumeration,
)}
  {@const meant = labelOf(names, colorOf({ ...reading, [key]: 0 })[key])}
  <Choice
    {label}
    {key}
    value={reading[key] ?? 0}
    choices={names.map(([value, , text]) => [value, value ? text : `Default: ${meant}`])}
    {differing}
  />
{/snippet}

<h3>Colour</h3>
<div class="fields">
  {#if model === 'ycbcr'}{@render named('Matrix', 'ycbcrEnc', YCBCR_ENCODINGS)}{/if}
  {#if model === 'hsv'}{@render named('Hue', 'hsvEnc', HSV_ENCODINGS)}{/if}
  {#if ['ycbcr', 'rgb', 'grey'].includes(model)}{@render named('Range', 'quantization', QUANTIZATIONS)}{/if}
  {#if model === 'bayer'}
    <Choice
      label="Order"
      key="bayerOrder"
      value={reading.bayerOrder ?? samples.bayerOrder}
      choices={BAYER_ORDERS.map((order) => [order, order])}
      {differing}
    />
    <Choice
      label="Demosaic"
      key="bayerView"
      value={reading.bayerView ?? 'bilinear'}
      choices={BAYER_VIEWS}
      {differing}
    />
  {/if}
  {#if model === 'grey'}
    <span>Stretch</span>
    <label class="row own">
      <input
        type="checkbox"
        bind:checked={
          () => typeof shown.stretch === 'object', (isOn) => readings.edit({ stretch: isOn ? 'auto' : 'off' })
        }
      />Spread out the values in use
    </label>
    <Choice
      label="Colour map"
      key="colormap"
      value={shown.colormap ?? 'grey'}
      choices={COLORMAPS.map((name) => [name, name])}
      {differing}
    />
  {/if}
  {#if model === 'bayer' || model === 'grey'}
    <span>Black level</span>
    <NumberField
      label="Black level"
      value={reading.blackLevel ?? 0}
      isChanged={differing.includes('blackLevel')}
      onchange={(blackLevel) => readings.edit({ blackLevel })}
    />
    <span>White level</span>
    <NumberField
      label="White level"
      placeholder="highest"
      value={reading.whiteLevel}
      isChanged={differing.includes('whiteLevel')}
      onchange={(whiteLevel) => readings.edit({ whiteLevel: whiteLevel || undefined })}
    />
    <span>Develop</span>
    <label class="row own">
      <input type="checkbox" bind:checked={() => !!reading.develop, (develop) => readings.edit({ develop })} />White
      balance and gamma
    </label>
    {#if reading.develop}
      <span>R, B, gamma</span>
      <div class="row">
        {#each ['Red gain', 'Blue gain'] as label, index (label)}
          <NumberField
            {label}
            placeholder="auto"
            step="any"
            value={reading.whiteBalance?.[index]}
            onchange={(gain) => setGain(index, gain)}
          />
        {/each}
        <NumberField
          label="Gamma"
          placeholder="sRGB"
          step="any"
          value={reading.gamma}
          onchange={(gamma) => readings.edit({ gamma: gamma || undefined })}
        />
      </div>
    {/if}
    {#if model === 'bayer' && reading.colorMatrix}
      <span>Colour matrix</span>
      <div class="row">
        <div class="matrix" class:unused={!reading.develop} role="group" aria-label="Colour matrix">
          {#each reading.colorMatrix.flat() as cell, place (place)}<span>{cell.toFixed(2)}</span>{/each}
        </div>
        <button aria-label="Remove the colour matrix" onclick={() => readings.edit({ colorMatrix: undefined })}>
          Remove
        </button>
      </div>
    {/if}
  {/if}
  {#if model === 'indexed'}<span>Palette</span><button onclick={loadPalette}>Load a file…</button>{/if}
  {#if hasAlpha}
    <Choice
      label="Alpha"
      key="alpha"
      value={reading.alpha ?? 'ignore'}
      choices={[
        ['ignore', 'Ignored'],
        ['straight', 'Straight'],
        ['premultiplied', 'Premultiplied'],
      ]}
      {differing}
    />
  {/if}
  {@render named('Colourspace', 'colorspace', COLORSPACES)}
  {@render named('Transfer', 'xferFunc', XFER_FUNCS)}
  <span></span>
  <label class="row own">
    <input type="checkbox" bind:checked={() => !!reading.toSrgb, (toSrgb) => readings.edit({ toSrgb })} />Convert to
    sRGB
  </label>
</div>

<style>
  .fields > .own {
    display: flex;
  }

  .matrix {
    display: grid;
    grid-template-columns: repeat(3, auto);
    column-gap: 0.6em;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  .unused {
    opacity: 0.5;
  }
</style>
