<script lang="ts">
  import type { IoctlRecord } from '../../core/model/source';
  import { Job } from '../workspace/job.svelte';
  import { useWorkspace } from '../workspace/context';

  const { source, call } = useWorkspace();

  const log = new Job<IoctlRecord[]>(() => 500);
  let showsRoutine = $state(false);
  const records = $derived((log.value ?? []).filter(({ isRoutine }) => showsRoutine || !isRoutine).toReversed());

  $effect(() => {
    // Each of these means that calls have been made.
    void [source.modes, source.problem, source.controlsVersion, showsRoutine && source.status];
    log.request(undefined, () => call('ioctlLog'));
  });
</script>

<div class="row tools">
  <label class="row"><input type="checkbox" bind:checked={showsRoutine} />Include buffer calls and listings</label>
  <span class="grow"></span>
  <span class="muted"> Newest first; members that are zero are left out </span>
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div class="scroll grow" role="region" aria-label="Ioctl log" tabindex="0">
  <table class="mono">
    <thead><tr><th>call</th><th>ms</th><th class="left">argument</th><th class="left">result</th></tr></thead>
    <tbody>
      {#each records as { name, argument, result, milliseconds }, index (index)}
        <tr>
          <td>{name}</td><td>{milliseconds.toFixed(2)}</td><td class="left muted">{argument}</td><td
            class="left"
            class:warning={result.startsWith('E')}
          >
            {result}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .tools,
  .scroll {
    padding: 0 12px;
  }
  td {
    border-top: 1px solid var(--raised);
    vertical-align: top;
  }
  td:not(.left) {
    white-space: nowrap;
  }
</style>
