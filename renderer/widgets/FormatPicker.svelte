<script lang="ts">
  import Search from '@lucide/svelte/icons/search';
  import Planes from '@lucide/svelte/icons/layout-panel-top';
  import { Popover } from 'bits-ui';
  import { BUS_CODES, BUS_PREFIX } from '../../core/formats/media-bus';
  import { typedName } from '../../core/formats/names';
  import { FAMILIES } from '../../core/formats/table';
  import FormatSearch from './FormatSearch.svelte';
  import LayoutForm from './LayoutForm.svelte';

  interface Props {
    /** A format's id. */
    value: string;
    /** Given anything that `--format` takes. */
    onchange: (name: string) => void;
    isChanged?: boolean;
  }

  const { value, onchange, isChanged = false }: Props = $props();
  let isSearching = $state(false);

  const PLACE = { align: 'end', sideOffset: 4, collisionPadding: 8 } as const;

  type Option = readonly [id: string, label: string];

  const GROUPS: [string, Option[]][] = [
    ...Object.entries(FAMILIES).map(([family, formats]): [string, Option[]] => [
      family,
      formats.map(({ id, name }) => [id, [...new Set([typedName(id), name])].join(' · ')]),
    ]),
    ['Media-bus dumps', BUS_CODES.filter(({ bits }) => bits).map(({ name }) => [BUS_PREFIX + name, name])],
  ];
  const isListed = $derived(GROUPS.some(([, options]) => options.some(([id]) => id === value)));

  function pick(name: string): void {
    isSearching = false;
    onchange(name);
  }
</script>

<div class="row picker">
  <select
    class="grow"
    aria-label="Read as format"
    title={value}
    class:changed={isChanged}
    bind:value={() => value, (id) => onchange(`v4l2:${id}`)}
  >
    {#if !isListed}<option {value}>{value}</option>{/if}
    {#each GROUPS as [family, options] (family)}
      <optgroup label={family}>
        {#each options as [id, label] (id)}<option value={id}>{label}</option>{/each}
      </optgroup>
    {/each}
  </select>
  <Popover.Root bind:open={isSearching}>
    <Popover.Trigger class="icon" aria-label="Find a format by name" title="Find a format by any project's name for it">
      <Search size={14} />
    </Popover.Trigger>
    <Popover.Portal>
      <Popover.Content class="floating format-sheet" role="dialog" aria-label="Find a format" {...PLACE}>
        <FormatSearch onpick={pick} />
      </Popover.Content>
    </Popover.Portal>
  </Popover.Root>
  <Popover.Root>
    <Popover.Trigger class="icon" aria-label="Describe a layout" title="Describe a layout that has no name">
      <Planes size={14} />
    </Popover.Trigger>
    <Popover.Portal>
      <Popover.Content class="floating format-sheet" role="dialog" aria-label="Layout" {...PLACE}>
        <LayoutForm format={value} {onchange} />
      </Popover.Content>
    </Popover.Portal>
  </Popover.Root>
</div>

<style>
  .picker {
    gap: 4px;
  }
  :global(.format-sheet) {
    display: flex;
    flex-direction: column;
    gap: 8px;
    width: 380px;
    max-height: min(460px, var(--bits-popover-content-available-height));
    padding: 10px;
    overflow: auto;
  }
</style>
