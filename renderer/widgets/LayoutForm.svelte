<script lang="ts">
  import { untrack } from 'svelte';
  import { formatFacts, groupText } from '../../core/formats/catalogue';
  import { needsSubsampling } from '../../core/formats/described/build';
  import { ORDERS_BY_KIND, planeKindOf, revised, type PlaneKind } from '../../core/formats/described/choices';
  import {
    descriptionText,
    hasByteOrder,
    hasFields,
    PACKINGS,
    parseDescription,
    SUBSAMPLING_NAMES,
    type Description,
  } from '../../core/formats/described/description';
  import { descriptionOf } from '../../core/formats/described/recognise';
  import { typedName } from '../../core/formats/fourcc';
  import { formatDescribed } from '../../core/formats/same-bytes';
  import { formatOf } from '../../core/formats/table';
  import { problemOf, sentence } from '../../core/model/failure';
  import NumberField from './NumberField.svelte';

  /** `onchange` is given the text of each description that makes a format. */
  const { format, onchange }: { format: string; onchange: (layout: string) => void } = $props();

  const start = formatOf(untrack(() => format));
  const own = start.kind === 'raw' ? descriptionOf(start) : undefined;
  const first = own ?? { planes: ['Y'] };

  /** It may be on its way between two layouts, and make no format. */
  let draft = $state.raw<Description>(first);
  let text = $state(descriptionText(first));
  let problem = $state(own ? '' : `No description fits ${typedName(start.id)}. A change here replaces it.`);

  const kind = $derived(planeKindOf(draft));
  const order = $derived(draft.planes.join('+'));
  const isFields = $derived(hasFields(draft));
  const facts = $derived(problem ? undefined : formatFacts(format));

  function type(typed: string): void {
    text = typed;
    try {
      draft = parseDescription(typed);
      formatDescribed(typed);
      onchange(descriptionText(draft));
      problem = '';
    } catch (error) {
      problem = sentence(problemOf(error));
    }
  }

  const change = (part: Partial<Description>): void => type(descriptionText(revised(draft, part)));
  const reorder = (planes: string): void => change({ planes: planes.split('+') });
</script>

<div class="fields">
  <label>
    <span>Planes</span>
    <select aria-label="Planes" bind:value={() => kind, (chosen: PlaneKind) => reorder(ORDERS_BY_KIND[chosen][0])}>
      {#each Object.keys(ORDERS_BY_KIND) as each (each)}<option>{each}</option>{/each}
    </select>
  </label>
  <label>
    <span>Order</span>
    <select aria-label="Order" bind:value={() => order, reorder}>
      {#each new Set([...ORDERS_BY_KIND[kind], order]) as each (each)}<option>{each}</option>{/each}
    </select>
  </label>
  <label>
    <span>Subsampling</span>
    <select
      aria-label="Subsampling"
      disabled={!needsSubsampling(draft.planes)}
      bind:value={() => draft.subsampling ?? '', (chosen) => change({ subsampling: chosen || undefined })}
    >
      {#if !draft.subsampling}<option value="">
          {order.includes('U') ? 'As the order says' : 'None'}
        </option>{/if}
      {#each SUBSAMPLING_NAMES as each (each)}<option value={each}>{[...each].join(':')}</option>{/each}
    </select>
  </label>
  {#if !isFields}
    <span>Depth</span>
    <div class="row">
      <NumberField
        label="Bits a sample"
        min={1}
        value={draft.bits ?? 8}
        onchange={(bits) => bits && change({ bits })}
      />
      <select
        aria-label="Kind of number"
        disabled={order.includes('U')}
        bind:value={() => draft.sampleType ?? '', (chosen) => change({ sampleType: chosen || undefined })}
      >
        <option value="">bits, unsigned</option>
        <option value="signed">bits, signed</option>
        <option value="float">bits, floating point</option>
      </select>
    </div>
    <label>
      <span>Packing</span>
      <select aria-label="Packing" bind:value={() => draft.packing ?? 'low', (packing) => change({ packing })}>
        {#each Object.entries(PACKINGS) as [each, words] (each)}<option value={each}>{each}: {words}</option>{/each}
      </select>
    </label>
  {/if}
  <label>
    <span>Byte order</span>
    <select
      aria-label="Byte order"
      disabled={!hasByteOrder(draft)}
      bind:value={() => !!draft.bigEndian, (bigEndian) => change({ bigEndian })}
    >
      <option value={false}>Little-endian</option>
      <option value={true}>Big-endian</option>
    </select>
  </label>
  <label>
    <span class="mono">--layout</span>
    <input class="mono" aria-label="Layout as text" spellcheck="false" bind:value={() => text, type} />
  </label>
</div>
<div role="status">
  {#if facts}
    {#each facts.planes as plane (plane.name)}<p class="mono muted">{groupText(plane)}</p>{/each}
    {#if facts.names.length > 0}
      <p>Also known as {[...new Set(facts.names.map(({ typed }) => typed))].slice(0, 6).join(', ')}.</p>
    {/if}
  {:else}
    <p class="warning">{problem}</p>
  {/if}
</div>

<style>
  p + p {
    margin-top: 4px;
  }
</style>
