<script lang="ts">
  import { planeFacts, type PlaneFacts } from '../../core/model/describe';
  import { storageOf } from '../../core/formats/format';
  import { shiftOf, wordBitsOf } from '../../core/formats/shift';
  import { formatOf } from '../../core/formats/table';
  import { times } from '../../core/common/numbers';
  import type { Reading } from '../../core/model/reading';
  import { changesOnRenaming } from '../../core/model/reading-names';
  import { FIELDS } from '../../core/model/v4l2-names';
  import FormatPicker from '../widgets/FormatPicker.svelte';
  import NumberField from '../widgets/NumberField.svelte';
  import { notices } from '../window/notices.svelte';
  import Choice from './Choice.svelte';
  import { useWorkspace } from '../workspace/context';

  const { frames, readings, source } = useWorkspace();

  const { reading, differing }: { reading: Reading; differing: readonly string[] } = $props();

  const format = $derived(formatOf(reading.format));
  const storage = $derived(storageOf(format));
  const buffers = $derived(
    frames.steady && frames.steady.frame.planes.length > 1
      ? frames.steady.frame.planes.map(({ payload }) => payload).join()
      : '',
  );
  const planes = $derived.by((): Partial<PlaneFacts>[] => {
    const count = storage?.woven ? 1 : (storage?.planes.length ?? 0);
    try {
      return planeFacts(reading, buffers.split(',').map(Number)).slice(0, count);
    } catch {
      return times(count, (plane) => ({ stride: reading.strides?.[plane], offset: reading.offsets?.[plane] }));
    }
  });

  /** The planes after the one edited follow from it again. */
  function editPlane(key: 'strides' | 'offsets', index: number, value: number | undefined): void {
    const before = planes.slice(0, index).map((plane) => (key === 'strides' ? plane.stride : plane.offset) ?? 0);
    readings.edit({ [key]: value !== undefined ? [...before, value] : index > 0 ? before : undefined });
  }
</script>

{#snippet number(
  key: 'width' | 'height' | 'paddedHeight' | 'shift' | 'skip' | 'frameBytes',
  label: string,
  otherwise?: number,
  min = 0,
)}
  <NumberField
    {label}
    {min}
    value={reading[key] ?? otherwise}
    placeholder={key === 'skip' ? '0' : 'auto'}
    isChanged={differing.includes(key)}
    onchange={(value) => readings.edit({ [key]: value })}
  />
{/snippet}

{#snippet perPlane(key: 'strides' | 'offsets', label: string)}
  <span>{label}{planes.length > 1 ? 's' : ''}</span>
  <div class="row">
    {#each planes as plane, index (index)}
      <NumberField
        label="{label} of plane {index}"
        value={key === 'strides' ? plane.stride : plane.offset}
        isChanged={differing.includes(key)}
        onchange={(value) => editPlane(key, index, value)}
      />
    {/each}
  </div>
{/snippet}

<div class="fields">
  <span>Format</span>
  <FormatPicker
    value={reading.format}
    isChanged={differing.includes('format')}
    onchange={(name) => notices.attempt(() => readings.edit(changesOnRenaming(reading, name)))}
  />
  {#if reading.width > 0 || format.kind === 'raw' || !format.selfSized}
    <span>Size</span>
    <div class="row">
      {@render number('width', 'Width', undefined, 1)}×{@render number('height', 'Height', undefined, 1)}
    </div>
  {/if}
  {#if storage}
    {@render perPlane('strides', 'Stride')}
    {@render perPlane('offsets', 'Offset')}
    <span>Padded height</span>
    {@render number('paddedHeight', 'Padded height', reading.height, 1)}
    {#if format.kind === 'raw' && (wordBitsOf(format) ?? 0) > 8}
      <span>Shift</span>
      <div class="row">
        {@render number('shift', 'Shift', shiftOf(format.planes[0].samples[0]))}
        <label class="row">
          <input
            type="checkbox"
            bind:checked={() => !!reading.swapBytes, (swapBytes) => readings.edit({ swapBytes })}
          />Swap bytes
        </label>
      </div>
    {/if}
  {/if}
  {#if source.info?.isHeaderless && readings.editing < 0}
    <span>Bytes to skip</span>
    {@render number('skip', 'Bytes to skip')}
    <span>Frame bytes</span>
    {@render number('frameBytes', 'Frame bytes', undefined, 1)}
  {/if}
  {#if format.parts}
    <Choice
      label="Picture"
      key="part"
      value={reading.part ?? format.parts[0]}
      choices={format.parts.map((part) => [part, part])}
      {differing}
    />
  {/if}
  {#if format.id === 'AJPG'}
    <Choice
      label="Quality"
      key="ajpgQuality"
      value={reading.ajpgQuality ?? 0}
      choices={times(12, (quality) => [quality, String(quality)])}
      {differing}
    />
    <Choice
      label="Subsampling"
      key="ajpgSubsampling"
      value={reading.ajpgSubsampling ?? '444'}
      choices={[
        ['444', '4:4:4'],
        ['420', '4:2:0'],
      ]}
      {differing}
    />
  {/if}
  <Choice
    label="Field"
    key="field"
    value={reading.field || 1}
    choices={FIELDS.slice(1).map(([value, , label]) => [value, label])}
    {differing}
  />
  {#if (reading.field ?? 0) > 1}
    <Choice
      label="Show fields"
      key="fieldView"
      value={reading.fieldView}
      choices={[
        [undefined, 'As they come'],
        ['weave', 'Woven'],
        ['top', 'Top field'],
        ['bottom', 'Bottom field'],
        ['bob', 'Bob'],
      ]}
      {differing}
    />
  {/if}
</div>
