<script lang="ts">
  import { onDestroy } from 'svelte';
  import { toneOf, TRIAL_COLUMNS, trialCells } from '../../core/diagnosis/doctor/report';
  import { findingOf } from '../../core/model/failure';
  import { saved } from '../window/actions';
  import { notices } from '../window/notices.svelte';
  import FindingCard from '../widgets/FindingCard.svelte';
  import { useWorkspace } from '../workspace/context';

  const { doctor, call } = useWorkspace();

  const { close }: { close: () => void } = $props();
  const { progress, report, problem } = $derived(doctor);
  const trials = $derived(report?.modes ?? progress?.trials ?? []);
  let hasPictures = $state(false);

  onDestroy(() => doctor.stop());
</script>

{#if progress}
  <p role="status">{progress.doing}… <span class="muted">Its settings will be put back afterwards.</span></p>
  <progress aria-label="Modes tried" max={progress.total || 1} value={progress.trials.length}></progress>
{:else if report}
  <p class="verdict" role="status">{report.verdict}</p>
{/if}
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="column scroll results" role="region" aria-label="Results" tabindex="0">
  {#if problem}<FindingCard found={findingOf(problem)} />{/if}
  {#each report?.findings ?? [] as found, index (index)}<FindingCard {found} />{/each}
  {#if trials.length > 0}
    <table>
      <thead>
        <tr>
          {#each TRIAL_COLUMNS as name (name)}<th>{name}</th>{/each}
          <th>Picture</th>
        </tr>
      </thead>
      <tbody>
        {#each trials as trial, index (index)}
          {@const cells = trialCells(trial)}
          <tr>
            {#each cells.slice(0, -1) as cell, column (column)}<td class="figure">{cell}</td>{/each}
            <td class={toneOf(trial)}>{cells.at(-1)}</td>
            <td>
              {#if trial.picture}<img alt="Its last frame" src="data:image/png;base64,{trial.picture}" />{/if}
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</div>
<div class="row buttons">
  {#if progress}
    <button onclick={() => doctor.stop()}>Stop</button>
  {:else}
    <button onclick={() => doctor.run()}>Run again</button>
    <label class="row grow"><input type="checkbox" bind:checked={doctor.allRates} />with every rate</label>
    {#if report}
      <label class="row"><input type="checkbox" bind:checked={hasPictures} />Put the pictures in the report</label>
      <button onclick={() => notices.attempt(async () => saved(await call('saveDoctorReport', hasPictures)))}>
        Save the report…
      </button>
    {/if}
    <button class="primary" onclick={close}>Done</button>
  {/if}
</div>

<style>
  progress {
    flex: none;
    width: 100%;
    accent-color: var(--accent);
  }
  .verdict {
    padding: 10px 14px;
    border-radius: 6px;
    background: var(--raised);
    font-size: 14px;
  }
  .results {
    gap: 12px;
  }
  th,
  td {
    padding: 2px 14px 2px 0;
    border-bottom: 1px solid var(--line);
    text-align: left;
  }
  .figure {
    white-space: nowrap;
  }
  .good {
    color: var(--good);
  }
  img {
    display: block;
    height: 22px;
  }
</style>
