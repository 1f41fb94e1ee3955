<script lang="ts">
  import Copy from '@lucide/svelte/icons/copy';
  import { tick, untrack } from 'svelte';
  import { pixelsOfByte, probe } from '../../core/analysis/probe';
  import { Failure } from '../../core/model/failure';
  import { counted, grouped, hex } from '../../core/common/numbers';
  import { callWindow } from '../bridge';
  import { notices } from '../window/notices.svelte';
  import { ui } from '../window/ui.svelte';
  import { gridOf, NOTATIONS, sectionsOf, type Notation } from './grid';
  import HexGrid from './HexGrid.svelte';
  import { parseQuery } from './query';
  import { useWorkspace } from '../workspace/context';

  const { frames, inspected, view, crew } = useWorkspace();

  const MOST_COPIED = 2 ** 20;
  const MOST_SPANS = 400;

  let tab = $state(0);
  let notation = $state<Notation>('hex');
  let width = $state(0);
  let showsChanges = $state(false);
  let query = $state('');
  let selection = $state.raw<{ anchor: number; head: number }>();
  let pointed = $state<number>();
  let search = $state<HTMLInputElement>();
  let table = $state<HexGrid>();

  const sections = $derived(frames.steady && inspected.main ? sectionsOf(frames.steady, inspected.main) : []);
  const section = $derived(sections.at(tab) ?? sections.at(0));
  const grid = $derived(section && gridOf(section, notation, width));
  const raster = $derived(sections.find((each) => each.raster)?.raster);
  const before = $derived.by(() => {
    const earlier = showsChanges ? frames.earlier.find(({ index }) => index !== frames.steady?.index) : undefined;
    return section?.data === frames.steady?.frame.data
      ? earlier?.frame.data
      : section?.raster && earlier?.decoded?.data;
  });
  /** The bytes of the probed pixel, in every plane. */
  const marked = $derived.by(() => {
    const point = view.probed;
    const samples =
      raster && point && point.x < raster.width && point.y < raster.height
        ? probe(raster, point.x, point.y).samples
        : [];
    return samples.flatMap(({ bytes }) => bytes.map(({ offset }) => offset));
  });
  const isMarked = ({ raster: own, start, size }: (typeof sections)[number]): boolean =>
    !!own && marked.some((offset) => offset >= start && offset < start + size);
  const described = $derived(pointed ?? selection?.head);

  $effect(() => {
    const offset = described;
    view.marked = untrack(() => (offset !== undefined && section?.raster ? pixelsOfByte(section.raster, offset) : []));
    return () => (view.marked = []);
  });

  $effect(() => {
    void [view.probed, tab, notation, width];
    untrack(() => section?.raster && table?.reveal(marked.find((offset) => grid?.locate(offset))));
  });

  $effect(() => (showsChanges ? frames.demandExact() : undefined));

  $effect(() => {
    if (!ui.wantsSearch || !search) return;
    search.select();
    ui.wantsSearch = false;
  });

  async function goTo(offset: number, length = 1): Promise<void> {
    const holds = (each?: (typeof sections)[number]): boolean =>
      each?.data === section?.data && !!each && offset >= each.start && offset < each.start + each.size;
    const index = holds(section) ? tab : sections.findIndex(holds);
    if (index < 0)
      throw new Failure(
        'not-found',
        `Offset ${grouped(offset)} is past the frame's ${counted(section?.data.length ?? 0, 'byte')}`,
        'give a smaller one',
      );
    tab = index;
    selection = { anchor: offset + length - 1, head: offset };
    await tick();
    table?.reveal(offset);
  }

  async function submit(): Promise<void> {
    const wanted = parseQuery(query);
    if ('offset' in wanted) return goTo(wanted.offset);
    if ('x' in wanted) {
      probe(inspected.need().raster, wanted.x, wanted.y);
      view.pinned = wanted;
      view.hovered = undefined;
      if (view.focus) view.focus = { ...view.focus, x: wanted.x + 0.5, y: wanted.y + 0.5 };
      return;
    }
    const found = section
      ? await crew.analyst.call('find', section.data, wanted.bytes, selection ? selection.head + 1 : section.start)
      : -1;
    if (found >= 0) await goTo(found, wanted.bytes.length);
    else notices.say({ text: 'Those bytes are not in this frame.' });
  }

  async function copy(): Promise<void> {
    if (!selection || !section) return;
    const from = Math.min(selection.anchor, selection.head);
    const to = Math.max(selection.anchor, selection.head) + 1;
    const bytes = section.data.subarray(from, Math.min(to, from + MOST_COPIED));
    await callWindow('copy', Array.from(bytes, (byte) => hex(byte, 2)).join(' '));
    notices.say({ text: `Copied ${counted(bytes.length, 'byte')} as hex.` });
  }
</script>

{#if section && grid}
  <div class="row tools">
    <div class="row planes" role="tablist" aria-label="Planes">
      {#each sections as each, index (index)}
        <button
          class="quiet"
          role="tab"
          aria-selected={each === section}
          onclick={() => {
            tab = index;
            selection = undefined;
          }}
        >
          {each.title}<span class="dot" class:lit={isMarked(each)}></span>
        </button>
      {/each}
    </div>
    <span class="grow clip muted mono" data-testid="byte">
      {#if described !== undefined}
        0x{hex(described, 4)} = {described}{view.marked.length > 0
          ? ` · pixel ${view.marked[0].x},${view.marked[0].y}`
          : section.raster
            ? ' · padding'
            : ''}
      {/if}
    </span>
    <select aria-label="Notation" bind:value={notation}>
      {#each Object.entries(NOTATIONS) as [value, label] (value)}<option {value}>{label}</option>{/each}
    </select>
    <select aria-label="Bytes in a row" disabled={notation === 'samples' && !!section.raster} bind:value={width}>
      <option value={0}>Stride</option><option value={16}>16</option><option value={32}>32</option>
    </select>
    <button
      class="quiet"
      title="Mark what changed since the last frame"
      aria-pressed={showsChanges}
      onclick={() => (showsChanges = !showsChanges)}
    >
      Changes
    </button>
    <form
      onsubmit={(event) => {
        event.preventDefault();
        void notices.attempt(submit);
      }}
    >
      <input bind:this={search} bind:value={query} aria-label="Go to or find" placeholder="0x1F00, x,y or FF D8" />
    </form>
    <button
      class="quiet icon"
      aria-label="Copy the selected bytes"
      disabled={!selection}
      onclick={() => notices.attempt(copy)}
    >
      <Copy size={14} />
    </button>
  </div>
  <div class="row grow body">
    <HexGrid
      bind:this={table}
      {grid}
      data={section.data}
      {before}
      marked={section.raster ? marked : []}
      bind:selection
      onpoint={(offset) => (pointed = offset)}
      oncopy={() => notices.attempt(copy)}
    />
    {#if section.spans?.().length}
      <div class="column scroll spans" role="group" aria-label="Structure">
        {#each section.spans().slice(0, MOST_SPANS) as { offset, length, label }, index (index)}
          <button class="quiet" onclick={() => notices.attempt(() => goTo(offset, length))}>
            <span class="clip">{label}</span><kbd>{hex(offset, 4)} +{length}</kbd>
          </button>
        {/each}
      </div>
    {/if}
  </div>
{/if}

<style>
  .tools {
    gap: 4px;
  }
  .planes {
    gap: 0;
    overflow: auto hidden;
    scrollbar-width: none;
  }
  .planes button {
    gap: 4px;
    padding-right: 3px;
  }
  [aria-selected='true'] {
    background: color-mix(in srgb, var(--accent) 16%, transparent);
    color: var(--accent);
  }
  .dot {
    width: 5px;
    height: 5px;
    border-radius: 50%;
  }
  .lit {
    background: var(--warning);
  }
  input {
    width: 150px;
  }
  .body {
    align-items: stretch;
    gap: 0;
  }
  .spans {
    flex: none;
    width: 270px;
    border-left: 1px solid var(--line);
  }
  .spans button {
    justify-content: start;
    height: 21px;
    font-size: 11.5px;
  }
</style>
