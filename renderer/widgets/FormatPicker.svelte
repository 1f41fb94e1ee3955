<script lang="ts">
  import { BUS_CODES, BUS_PREFIX } from '../../core/formats/media-bus';
  import { typedName } from '../../core/formats/names';
  import { FAMILIES, FOREIGN_IDS, formatOf } from '../../core/formats/table';

  const {
    value,
    onchange,
    isChanged = false,
  }: { value: string; onchange: (id: string) => void; isChanged?: boolean } = $props();

  const GROUPS: [string, string[]][] = [
    ...Object.entries(FAMILIES).map(([name, formats]): [string, string[]] => [name, formats.map(({ id }) => id)]),
    ['Not in V4L2', [...FOREIGN_IDS]],
    ['Media-bus dumps', BUS_CODES.filter(({ bits }) => bits).map(({ name }) => BUS_PREFIX + name)],
  ];
  const labelOf = (id: string): string =>
    id.startsWith(BUS_PREFIX)
      ? id.slice(BUS_PREFIX.length)
      : [...new Set([typedName(id), formatOf(id).name])].join(' · ');
</script>

<select aria-label="Read as format" class:changed={isChanged} bind:value={() => value, onchange}>
  {#if !GROUPS.some(([, ids]) => ids.includes(value))}<option {value}>{value}</option>{/if}
  {#each GROUPS as [name, ids] (name)}
    <optgroup label={name}>
      {#each ids as id (id)}<option value={id}>{labelOf(id)}</option>{/each}
    </optgroup>
  {/each}
</select>
