<script lang="ts">
  import { Dialog } from 'bits-ui';
  import { boards } from '../window/boards.svelte';
  import { ui } from '../window/ui.svelte';
  import BoardForm from './BoardForm.svelte';
  import CommandPalette from './CommandPalette.svelte';
  import DoctorForm from './DoctorForm.svelte';
  import ExportForm from './ExportForm.svelte';
  import QuestionDialog from './QuestionDialog.svelte';
  import RecordingForm from './RecordingForm.svelte';
  import ReportForm from './ReportForm.svelte';

  const DIALOGS = {
    palette: ['Commands', CommandPalette],
    export: ['Export', ExportForm],
    recording: ['Recording options', RecordingForm],
    report: ['Save a bug report', ReportForm],
    doctor: ['Doctor', DoctorForm],
    board: ['Connect to a board', BoardForm],
  } as const;

  const close = (): undefined => (ui.dialog = undefined);
</script>

<Dialog.Root open={!!ui.dialog} onOpenChange={close}>
  <Dialog.Portal>
    <Dialog.Overlay class="veil" />
    <Dialog.Content class="dialog floating column {ui.dialog}">
      {#if ui.dialog}
        {@const [title, Form] = DIALOGS[ui.dialog]}
        <Dialog.Title class="dialog-title">{title}</Dialog.Title>
        <Form {close} />
      {/if}
    </Dialog.Content>
  </Dialog.Portal>
</Dialog.Root>
{#each boards.questions.slice(0, 1) as question (question.id)}<QuestionDialog {question} />{/each}

<style>
  :global(.veil) {
    position: fixed;
    z-index: 10;
    inset: 0;
    background: #0006;
  }
  :global(.dialog) {
    position: fixed;
    top: 12%;
    left: calc(50% - 240px);
    gap: 12px;
    width: 480px;
    max-height: 76%;
    padding: 16px 18px;
  }
  :global(.dialog.doctor) {
    top: 6%;
    left: calc(50% - min(410px, 47%));
    width: min(820px, 94%);
    max-height: 88%;
  }
  :global(.dialog-title) {
    font-size: 15px;
    font-weight: 600;
  }
  :global(.dialog .fields) {
    grid-template-columns: 130px minmax(0, 1fr);
  }
  :global(.dialog .buttons) {
    justify-content: end;
  }
</style>
