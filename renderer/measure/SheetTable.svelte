<script lang="ts">
  import { grouped } from '../../core/common/numbers';
  import type { Table } from '../../core/measure/sheet';
  import { cellText } from '../../core/measure/sheet-text';
  import { colorOf, isChannel } from '../widgets/colors';

  const MOST_ROWS = 100;

  const { table }: { table: Table } = $props();
  const { title, columns, rows } = $derived(table);
  const isWords = $derived(columns.map((_, place) => rows.every((row) => typeof row[place] !== 'number')));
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
