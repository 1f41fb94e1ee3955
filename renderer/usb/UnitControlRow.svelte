<script lang="ts">
  import { Failure, problemOf, sentence } from '../../core/model/failure';
  import { counted } from '../../core/common/numbers';
  import { hexOf, limitsText, parseHexBytes, type UnitControl } from '../../core/usb/unit-controls';
  import WriteWarning from './WriteWarning.svelte';

  const { control, write }: { control: UnitControl; write: (setting: string) => Promise<void> } = $props();
  const { name, size, value, flags } = $derived(control);
  const remarks = $derived([size !== null && counted(size, 'byte'), limitsText(control), ...flags].filter(Boolean));

  let typed = $state('');
  let pending = $state<string>();
  let problem = $state<string>();
  let isWriting = $state(false);

  function ask(event: SubmitEvent): void {
    event.preventDefault();
    problem = undefined;
    try {
      const bytes = parseHexBytes(typed);
      if (bytes.length !== size) {
        throw new Failure(
          'usage',
          `${name} takes ${counted(size ?? 0, 'byte')}, not ${bytes.length}`,
          'nothing was written',
        );
      }
      pending = hexOf(bytes);
    } catch (error) {
      problem = sentence(problemOf(error));
    }
  }

  async function answer(writes: boolean): Promise<void> {
    const bytes = pending;
    pending = undefined;
    if (!writes || !bytes) return;
    isWriting = true;
    try {
      await write(`${name}=${bytes}`);
      typed = '';
    } catch (error) {
      problem = sentence(problemOf(error));
    }
    isWriting = false;
  }
</script>

<form onsubmit={ask}>
  <span class="mono">{name}</span>
  <div class="column">
    <p class="mono" data-testid={name}>{value ?? '–'}</p>
    {#if remarks.length > 0}<p class="muted small">{remarks.join(' · ')}</p>{/if}
    {#if size && !flags.includes('read-only')}
      <div class="row">
        <input
          class="mono grow"
          aria-label="New value of {name}"
          placeholder="{2 * size} hex digits"
          spellcheck="false"
          bind:value={typed}
        />
        <button disabled={!typed || isWriting} aria-label="Write {name}">Write…</button>
      </div>
    {/if}
    {#if control.problem}<p class="warning">{control.problem}</p>{/if}
    {#if problem}<p class="error" role="alert">{problem}</p>{/if}
  </div>
</form>
{#if pending}<WriteWarning {name} bytes={pending} onanswer={answer} />{/if}

<style>
  form {
    display: grid;
    grid-template-columns: 58px minmax(0, 1fr);
    align-items: baseline;
    gap: 6px;
    margin-top: 5px;
  }
  .column {
    gap: 2px;
  }
  .small {
    font-size: 11px;
  }
</style>
