<script lang="ts">
  import { Failure } from '../../core/model/failure';
  import { parseCrop, parseSize, wholeNumber } from '../../core/model/reading-flags';
  import { sizeText, type ModeRequest } from '../../core/model/source';
  import { FIELDS } from '../../core/model/v4l2-names';
  import { notices } from '../window/notices.svelte';
  import Controls from './Controls.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source } = useWorkspace();

  const { info, modes } = $derived(source);
  const range = $derived(modes?.formats.find(({ fourcc }) => fourcc === info?.claim.format)?.sizeRange);

  function ask(field: HTMLInputElement, granted: () => string, parse: (text: string) => ModeRequest): void {
    void notices
      .attempt(async () => {
        if (!field.value) throw new Failure('usage', 'The field is empty', 'type what to ask the driver for');
        await source.setMode(parse(field.value));
      })
      .then(() => (field.value = granted()));
  }
</script>

{#snippet typed(label: string, granted: () => string, parse: (text: string) => ModeRequest, placeholder?: string)}
  <label>
    <span>{label}</span><input
      value={granted()}
      {placeholder}
      onchange={({ currentTarget }) => ask(currentTarget, granted, parse)}
    />
  </label>
{/snippet}

{#snippet listed(label: string, value: unknown, choices: (readonly [unknown, string])[], key: keyof ModeRequest)}
  <label>
    <span>{label}</span>
    <select aria-label={label} bind:value={() => value, (chosen) => void source.setMode({ [key]: chosen })}>
      {#each choices as [choice, text], index (index)}<option value={choice}>{text}</option>{/each}
    </select>
  </label>
{/snippet}

<div class="column padded scroll grow">
  {#if info?.device}
    {@const { driver, bus, kernel, path } = info.device}
    <p>
      {info.name}<br /><span class="muted">
        {info.kind === 'virtual'
          ? 'Made by Planescope; there is no hardware.'
          : `${path} · ${driver} · ${bus} · kernel ${kernel}`}
      </span>
    </p>
  {/if}
  {#if info && modes}
    <h3>Ask the driver</h3>
    <div class="fields">
      {#if modes.inputs.length > 1}{@render listed(
          'Input',
          modes.input,
          modes.inputs.map((name, index) => [index, name]),
          'input',
        )}{/if}
      {#if modes.standards.length > 0}{@render listed(
          'TV standard',
          modes.standard,
          modes.standards.map((name) => [name, name]),
          'standard',
        )}{/if}
      {#if modes.timings}
        {@render listed(
          'DV timings',
          modes.timings,
          [
            ['auto', 'Those of the signal'],
            ...[...new Set([modes.timings, ...modes.timingsList])].map((name) => [name, name] as const),
          ],
          'timings',
        )}
      {/if}
      {@render typed('Exact size', () => sizeText(source.info?.claim ?? info.claim), parseSize)}
      {#if range}
        <span></span>
        <span>
          {range.width.min}x{range.height.min} to {range.width.max}x{range.height.max}, in steps of {range.width
            .step}x{range.height.step}
        </span>
      {/if}
      {@render typed(
        'Bytes per line',
        () => source.info?.claim.strides?.join() ?? '',
        (text) => ({ strides: text.split(',').map((part) => wholeNumber(part, 'a stride')) }),
      )}
      {#if modes.standards.length > 0 || modes.timings}{@render listed(
          'Field order',
          info.claim.field,
          FIELDS.slice(1).map(([value, , name]) => [value, name]),
          'field',
        )}{/if}
      {#if modes.crop}
        {@const { crop } = modes}
        {@render typed(
          'Crop',
          () => `${sizeText(source.modes?.crop ?? crop)}+${source.modes?.crop?.x}+${source.modes?.crop?.y}`,
          (text) => ({ crop: parseCrop(text) }),
        )}
      {/if}
      {@render typed(
        'Buffers',
        () => String(source.info?.buffers ?? ''),
        (text) => ({ buffers: wholeNumber(text, 'the buffer count', 1, 64) }),
      )}
    </div>
    {#key source.opened}<Controls />{/key}
  {/if}
</div>
