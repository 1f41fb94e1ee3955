<script lang="ts">
  import { grouped } from '../../core/common/numbers';
  import type { Cell, Table } from '../../core/measure/sheet';
  import { cellText } from '../../core/measure/sheet-text';
  import { colorOf, isChannel } from '../widgets/colors';
  import { useWorkspace } from '../workspace/context';

  const { view } = useWorkspace();

  const MOST_ROWS = 100;
  const CLOSE_ZOOM = 16;

  const { table }: { table: Table } = $props();
  const { title } = $derived(table);
  /** An empty column would only take room from the others. */
  const isFilled = $derived(table.columns.map((_, place) => table.rows.some((row) => row[place] !== null)));
  const columns = $derived(table.columns.filter((_, place) => isFilled[place]));
  const rows = $derived(table.rows.map((row) => row.filter((_, place) => isFilled[place])));
  const isWords = $derived(columns.map((_, place) => rows.every((row) => typeof row[place] !== 'number')));
  const across = $derived(columns.findIndex(({ name }) => name === 'x'));
  const down = $derived(columns.findIndex(({ name }) => name === 'y'));

  function goTo(row: readonly Cell[]): void {
    const x = Math.floor(Number(row[across]));
    const y = Math.floor(Number(row[down]));
    view.pinned = { x, y };
    view.focus = { x: x + 0.5, y: y + 0.5, zoom: Math.max(view.current.zoom, CLOSE_ZOOM * devicePixelRatio) };
  }
</script>

<div class="column">
  <h3>{title}</h3>
  <table aria-label={title}>
    <thead>
      <tr>
        {#each columns as { name }, place (place)}<th class:left={isWords[place]}>{name}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows.slice(0, MOST_ROWS) as row, index (index)}
        <tr>
          {#each row as cell, place (place)}
            {@const text = cellText(cell, columns[place])}
            {#if Array.isArray(cell)}
              <td class="color">
                <div role="img" aria-label={text} title={text} style:background={text}></div>
              </td>
            {:else if place === across && down >= 0}
              <td><button title="Show this pixel" onclick={() => goTo(row)}>{text}</button></td>
            {:else}
              <td class:left={isWords[place]} style:color={isChannel(text) ? colorOf(text) : undefined}>{text}</td>
            {/if}
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if rows.length > MOST_ROWS}
    <p class="muted">… and {grouped(rows.length - MOST_ROWS)} more; CSV and JSON have them all.</p>
  {/if}
</div>

<style>
  .column {
    gap: 4px;
  }
  table {
    font-size: 11.5px;
  }
  th {
    border-bottom: 1px solid var(--line);
    vertical-align: bottom;
  }
  th,
  td {
    padding-block: 2px;
  }
  td {
    white-space: nowrap;
  }
  button {
    height: auto;
    padding: 0;
    border: 0;
    background: none;
    color: var(--accent);
  }
  tbody tr:hover {
    background: var(--raised);
  }
  .color {
    width: 1%;
  }
  .color div {
    min-width: 32px;
    height: 16px;
  }
  /* Two colours are compared best where they touch. */
  .color + .color {
    padding-left: 0;
  }
</style>
